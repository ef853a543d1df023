//! The `plain` layout: the table of Kokol and Žumer, "Generiranje LALR tabel".

use lalr_rt::__private::Kind;

use super::Array;
use crate::base::index::{Id, IdVec};
use crate::grammar::{Grammar, RuleId};
use crate::lr::table::{Move, Table};

/// The fields are those of the runtime's `Plain`.
#[derive(Clone, Debug, Default)]
pub struct Plain {
    pub index: Vec<u32>,
    pub symbols: Vec<u32>,
    pub kinds: Vec<Kind>,
    kind_codes: Vec<u32>,
    pub targets: Vec<u32>,
    pub lengths: Vec<u32>,
    pub lefts: Vec<u32>,
    pub defaults: Vec<u32>,
    pub codes: Vec<u32>,
    pub rules: Vec<RuleId>,
}

impl Plain {
    pub fn new(grammar: &Grammar, table: &Table) -> Self {
        let nonterminals = (grammar.nonterminals.len() - grammar.starts.len()) as u32;
        let mut codes = IdVec::filled(grammar.terminals.len(), 0);
        let order = grammar.terminals_in_rule_order();
        order.iter().zip(nonterminals + 1..).for_each(|(&terminal, code)| codes[terminal] = code);

        let mut plain = Self { index: vec![1], ..Self::default() };
        let mut cells: IdVec<_, Option<Move>> = IdVec::filled(order.len(), None);
        for (id, state) in table.states.enumerate() {
            for &(nonterminal, target) in &state.gotos {
                plain.add(nonterminal.0 + 1, Kind::G, target.0 + 1);
            }
            for (terminal, action) in table.entries(grammar, id, None) {
                cells[terminal] = Some(action);
            }
            for &terminal in &order {
                let (kind, target) = match cells[terminal].take() {
                    Some(Move::Shift(target)) => (Kind::S, target.0 + 1),
                    Some(Move::Reduce(rule)) => (Kind::R, rule.0 + 1),
                    Some(Move::Accept) => (Kind::A, 0),
                    Some(Move::Error) => (Kind::E, 0),
                    None => continue,
                };
                plain.add(codes[terminal], kind, target);
            }
            plain.index.push(plain.symbols.len() as u32 + 1);
            let row = &table.rows[id];
            plain
                .defaults
                .push(row.default.map_or(0, |rule| 2 * (rule.0 + 1) + u32::from(row.is_forced)));
        }
        for (id, rule) in grammar.rules.enumerate() {
            plain.lengths.push(rule.right.len() as u32);
            plain.lefts.push(if grammar.is_start_rule(id) {
                0
            } else {
                rule.left.index() as u32 + 1
            });
            plain.rules.push(id);
        }
        Self { codes: codes.to_vec(), ..plain }
    }

    fn add(&mut self, symbol: u32, kind: Kind, target: u32) {
        self.symbols.push(symbol);
        self.kinds.push(kind);
        self.kind_codes.push(kind as u32);
        self.targets.push(target);
    }

    pub fn arrays(&self) -> Vec<Array<'_>> {
        let [symbols, lefts, codes] = Array::alike([
            ("symbols", &self.symbols),
            ("lefts", &self.lefts),
            ("codes", &self.codes),
        ]);
        let [targets, defaults] =
            Array::alike([("targets", &self.targets), ("defaults", &self.defaults)]);
        let (index, lengths) =
            (Array::new("index", &self.index), Array::new("lengths", &self.lengths));
        vec![
            index,
            symbols,
            Array::new("kinds", &self.kind_codes),
            targets,
            lengths,
            lefts,
            defaults,
            codes,
        ]
    }

    #[cfg(any(test, feature = "cli"))]
    pub fn runtime(&self) -> lalr_rt::__private::Plain<'_, u32, u32, u32, u32> {
        let Self { index, symbols, kinds, targets, lengths, lefts, defaults, codes, .. } = self;
        lalr_rt::__private::Plain {
            index,
            symbols,
            kinds,
            targets,
            lengths,
            lefts,
            defaults,
            codes,
        }
    }
}
