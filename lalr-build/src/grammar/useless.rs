//! Removes the nonterminals that derive no sentence or that no start symbol reaches, with their
//! rules, and numbers the rest.

use super::{Action, Grammar, Lexeme, Nonterminal, Origin, RuleId, Symbol};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Severity};
use crate::base::index::{Id, IdVec};
use crate::base::problem::Problem;
use crate::grammar::analysis::deriving;

pub fn remove(grammar: &mut Grammar, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
    let is_productive = deriving(grammar, true);
    let derives_nothing = |nonterminal: Nonterminal| {
        let info = &grammar.nonterminals[nonterminal];
        Diagnostic::warning(
            Problem::Meaning,
            info.span,
            format!("`{}` derives no sentence", info.name),
        )
        .help("it needs an alternative that does not lead back to it")
    };
    for start in grammar.starts.iter().filter(|start| !is_productive[start.symbol]) {
        diagnostics.push(Diagnostic { severity: Severity::Error, ..derives_nothing(start.symbol) });
    }
    diagnostics.stop_at(Severity::Error)?;

    let is_usable: IdVec<RuleId, bool> = grammar
        .rules
        .iter()
        .map(|rule| {
            rule.right.iter().all(|s| !matches!(*s, Symbol::Nonterminal(n) if !is_productive[n]))
        })
        .collect();
    let is_reached = reached(grammar, &is_usable);
    for (id, info) in grammar.nonterminals.enumerate() {
        if info.origin == Origin::Written && !is_productive[id] {
            diagnostics.push(derives_nothing(id));
        } else if info.origin == Origin::Written && !is_reached[id] {
            let message = format!("`{}` cannot be reached from the start symbol", info.name);
            diagnostics.push(Diagnostic::warning(Problem::Meaning, info.span, message));
        }
    }
    keep(grammar, &is_reached, &is_usable);
    Ok(())
}

fn reached(grammar: &Grammar, is_usable: &IdVec<RuleId, bool>) -> IdVec<Nonterminal, bool> {
    let mut below: IdVec<Nonterminal, Vec<Symbol>> =
        IdVec::filled(grammar.nonterminals.len(), Vec::new());
    for (id, rule) in grammar.rules.enumerate() {
        if is_usable[id] {
            below[rule.left].extend_from_slice(&rule.right);
        }
    }
    let mut is_reached = IdVec::filled(grammar.nonterminals.len(), false);
    let mut pending: Vec<Symbol> = grammar
        .starts
        .iter()
        .map(|start| Symbol::Nonterminal(grammar.rules[start.rule].left))
        .collect::<Vec<_>>();
    while let Some(symbol) = pending.pop() {
        if let Symbol::Nonterminal(nonterminal) = symbol {
            is_reached[nonterminal] = true;
            pending.append(&mut below[nonterminal]);
        }
    }
    is_reached
}

fn keep(
    grammar: &mut Grammar,
    is_reached: &IdVec<Nonterminal, bool>,
    is_usable: &IdVec<RuleId, bool>,
) {
    let mut renamed: IdVec<Nonterminal, Option<Nonterminal>> = IdVec::default();
    for info in std::mem::take(&mut grammar.nonterminals) {
        renamed.push(
            is_reached[Nonterminal::new(renamed.len())].then(|| grammar.nonterminals.push(info)),
        );
    }
    // Says whether the symbol is still there.
    let rename = |symbol: &mut Symbol| match symbol {
        Symbol::Nonterminal(old) => renamed[*old].map(|new| *old = new).is_some(),
        Symbol::Terminal(_) => true,
    };
    for (mut rule, &is_usable) in
        std::mem::take(&mut grammar.rules).into_iter().zip(is_usable.iter())
    {
        let Some(left) = renamed[rule.left].filter(|_| is_usable) else { continue };
        rule.left = left;
        for symbol in &mut rule.right {
            rename(symbol);
            if let Symbol::Terminal(terminal) = *symbol {
                grammar.terminals[terminal].is_used = true;
            }
        }
        if let Action::MidRule { context, .. } = &mut rule.action {
            context.retain_mut(rename);
        }
        let id = grammar.rules.push(rule);
        grammar.nonterminals[left].rules.push(id);
    }
    for token in grammar.terminals.iter_mut() {
        match &mut token.lexeme {
            Lexeme::Raw(raw) if token.is_used => raw.context.retain_mut(rename),
            Lexeme::Raw(_) => token.lexeme = Lexeme::None,
            _ => {}
        }
    }
    let mut starts = grammar.starts.iter_mut();
    for info in grammar.nonterminals.iter_mut() {
        match &mut info.origin {
            Origin::Optional(item) | Origin::List { item, separator: None, .. } => {
                // With a useless item, only the empty rule is left.
                if !rename(item) {
                    info.origin = Origin::Group;
                }
            }
            Origin::List { item, separator: Some(separator), .. } => {
                if !(rename(item) && rename(separator)) {
                    info.origin = Origin::Group;
                }
            }
            Origin::Accept => {
                if let Some(start) = starts.next() {
                    start.rule = info.rules[0];
                    start.symbol = renamed[start.symbol].unwrap_or(start.symbol);
                }
            }
            Origin::Written | Origin::MidRule | Origin::Group => {}
        }
    }
}
