//! The `rscode` command.

fn main() {}
