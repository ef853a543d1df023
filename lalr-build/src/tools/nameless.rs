//! Stands for a grammar's names where the generator runs the runtime's drivers. Only errors ask
//! for names, and none is made.

use lalr_rt::__private as rt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Nameless;

impl rt::Names for Nameless {
    type Set = [u8; 0];
    const NONE: [u8; 0] = [];
    const END: rt::Terminal = rt::Terminal(0);
}

/// Makes a driver's grammar one with no names, values, spans or recovery.
macro_rules! bare_language {
    ($grammar:ty) => {
        impl lalr_rt::__private::Language for $grammar {
            type Names = $crate::tools::nameless::Nameless;
            type Value = ();
            type UserError = ();
            type Values = [(); 0];
            type Spans = [lalr_rt::__private::Span; 0];
            type Recovery = [lalr_rt::__private::Recovery; 0];
        }
    };
}
pub(crate) use bare_language;
