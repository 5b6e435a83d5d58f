//! The oracle: trying every codeword. The fuzz target shares it.

use listdec::Candidate;
use listdec::curve::CurveCode;
use listdec::gf_core::Field;

pub(crate) struct Search<F: Field> {
    pub(crate) code: CurveCode<F>,
    pub(crate) codewords: Vec<Vec<F::Elem>>,
}

impl<F: Field> Search<F> {
    pub(crate) fn new(code: &CurveCode<F>) -> Self {
        let (field, k) = (code.field(), code.k() as u32);
        let q = field.order_u64().unwrap();
        let message = |number: u64| {
            (0..k).map(|i| field.element(number / q.pow(i) % q).unwrap()).collect::<Vec<_>>()
        };
        let codewords = (0..q.pow(k)).map(|number| code.encode(&message(number)).unwrap());
        Self { code: code.clone(), codewords: codewords.collect() }
    }

    /// `list` must be the codewords within `radius` of `word` on the `known` positions.
    pub(crate) fn assert_complete(
        &self,
        list: &[Candidate<F::Elem>],
        word: &[F::Elem],
        known: &[usize],
        radius: usize,
    ) {
        let distance =
            |codeword: &[F::Elem]| known.iter().filter(|&&i| codeword[i] != word[i]).count();
        let expected: Vec<_> =
            self.codewords.iter().filter(|codeword| distance(codeword) <= radius).collect();
        assert_eq!(list.len(), expected.len());
        assert!(
            expected.iter().all(|&codeword| list.iter().any(|found| found.codeword == *codeword))
        );
        assert!(list.is_sorted_by_key(|found| found.error_positions.len()));
        for found in list {
            assert_eq!(self.code.encode(&found.message).unwrap(), found.codeword);
            assert_eq!(found.error_positions.len(), distance(&found.codeword));
        }
    }
}
