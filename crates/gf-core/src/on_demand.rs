//! Compiling a large function only for the programs that call it.
//!
//! Rust compiles an ordinary function with its crate, whether or not anything calls it. It compiles
//! a generic function with the first crate that does call it. So a release build is shortest if the
//! large functions are generic.
//!
//! A debug build wants the opposite, since each test, example and rebuild would compile them again.
//! There the build script sets `cfg(precompile)`, and they are compiled once, with this crate. So
//! are the commonest operations on single elements, since an unoptimized caller would not inline them
//! anyway.

/// Defines methods of `$owner` that are compiled on demand. Each names its receiver, in place of
/// `&self`. Any large function that a body calls must be generic or `#[inline]`.
macro_rules! on_demand {
    ($owner:ty: $(
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident($this:ident $(, $arg:ident: $type:ty)*) $(-> $result:ty)? $body:block
    )*) => {$(
        $(#[$attribute])*
        #[cfg_attr(not(precompile), inline)]
        $visibility fn $name(&self $(, $arg: $type)*) $(-> $result)? {
            #[inline(never)]
            fn body<const GENERIC: bool>($this: &$owner $(, $arg: $type)*) $(-> $result)? $body
            body::<true>(self $(, $arg)*)
        }
    )*};
}
pub(crate) use on_demand;
