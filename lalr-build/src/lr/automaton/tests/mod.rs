mod random;
mod textbook;

use pretty_assertions::assert_eq;

use super::build;
use crate::base::options::Algorithm;
use crate::grammar::analysis::Analysis;
use crate::lr::table::weakest_method;
use crate::testing;

#[test]
fn ielr_splits_where_precedence_would_lose_a_sentence() {
    // Figure 1 of Denny and Malloy: LALR(1) reports no conflict, yet rejects `b a a b`.
    let grammar = testing::grammar("%left 'a' %% S : 'a' A 'a' | 'b' A 'b' ; A : 'a' | 'a' 'a' ;");
    let sentence = ["'b'", "'a'", "'a'", "'b'"].map(|name| testing::terminal(&grammar, name));
    let accepts = |algorithm| {
        testing::parse(&grammar, &testing::table(&grammar, algorithm), &sentence).is_ok()
    };
    assert_eq!(
        [Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1].map(accepts),
        [false, true, true]
    );
}

#[test]
fn only_canonical_lr1_forgets_a_context_that_precedence_cuts_off() {
    // Bison too has a conflict here with `ielr`, and none with `canonical-lr`.
    let grammar = testing::grammar(
        "%left 'b' %% s : t 'b' 'a' | 'a' 'b' | 'a' | t 'b' ;
         t : u u 'a' | 'b' t | 'b' s 'a' ; u : 'b' 'b' ;",
    );
    assert_eq!(weakest_method(&grammar, &Analysis::new(&grammar)), Some(Algorithm::Lr1));
}

#[test]
fn every_start_symbol_keeps_its_state() {
    let grammar = testing::grammar(
        "%start S T %% S : 'a' A 'd' | 'a' B 'e' ; T : B 'd' | A 'e' ; A : 'c' ; B : 'c' ;",
    );
    for algorithm in [Algorithm::Ielr, Algorithm::Lr1] {
        let table = testing::table(&grammar, algorithm);
        assert_eq!(table.conflicts().len(), 0);
        for (state, start) in table.states.iter().zip(&grammar.starts) {
            assert_eq!(state.kernel[0].rule, start.rule);
        }
    }
}

#[test]
fn canonical_lr1_stops_at_its_limit() {
    // Any set of the 18 closing tokens can be the lookahead of `s`.
    let rules: String = (0..18).map(|n| format!("| \"({n}\" s o{n} ")).collect();
    let closers: String = (0..18).map(|n| format!("o{n} : | \"){n}\" ;")).collect();
    let grammar = testing::grammar(&format!("%% s : 'x' {rules} ; {closers}"));
    let error = build(&grammar, &Analysis::new(&grammar), Algorithm::Lr1).unwrap_err();
    assert_eq!(error.message, "the canonical LR(1) automaton passes the limit of 100000 states");
    assert!(error.help.unwrap().contains("`ielr`"));
}
