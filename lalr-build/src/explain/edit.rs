//! Edits to a copy of the grammar, each of which writes down what the user would type.

use std::collections::HashSet;

use super::words::rule_text;
use crate::base::source::Span;
use crate::grammar::{
    Grammar, Nonterminal, Origin, Precedence, Rule, Symbol, Terminal, TerminalInfo,
};
use crate::syntax::{Associativity, Key};

/// A longer edit is no longer advice that anyone would follow.
const MOST_LINES: usize = 16;

/// A rule keeps its span through every edit, and so do its copies. Each method returns `None` for
/// an edit that is too long, or that the user could not write.
pub struct EditedGrammar {
    pub grammar: Grammar,
    /// Lines to remove and to add, as in a diff.
    pub lines: Vec<String>,
    /// The added lines that declare precedence.
    pub declarations: Vec<String>,
}

impl EditedGrammar {
    pub fn new(grammar: &Grammar) -> Self {
        Self { grammar: grammar.clone(), lines: Vec::new(), declarations: Vec::new() }
    }

    /// Puts in place of each rule those that `replace` gives for it, if it gives any.
    pub fn rewrite(&mut self, replace: &dyn Fn(&Rule) -> Option<Vec<Rule>>) -> Option<()> {
        let replaced: Vec<Option<Vec<Rule>>> = self.grammar.rules.iter().map(replace).collect();
        let key = |rule: &Rule| (rule.left, rule.right.clone());
        let mut known: HashSet<(Nonterminal, Vec<Symbol>)> = HashSet::new();
        for (at, rule) in self.grammar.rules.iter().enumerate() {
            if replaced[at].is_none() {
                known.insert(key(rule));
            }
        }
        let mut rules: Vec<Rule> = Vec::new();
        for (old, new) in std::mem::take(&mut self.grammar.rules).into_iter().zip(replaced) {
            let Some(mut new) = new else {
                rules.push(old);
                continue;
            };
            new.retain(|rule| {
                rule.right != [Symbol::Nonterminal(rule.left)] && known.insert(key(rule))
            });
            self.record(&old, &new)?;
            rules.append(&mut new);
        }
        self.renumber(rules);
        Some(())
    }

    fn record(&mut self, old: &Rule, new: &[Rule]) -> Option<()> {
        let grammar = &self.grammar;
        let is_action = |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(n) if grammar.nonterminals[n].origin == Origin::MidRule);
        // Written twice, a mid-rule action would be two nonterminals.
        (new.len() < 2 || !old.right.iter().any(is_action)).then_some(())?;
        if grammar.nonterminals[old.left].origin != Origin::Written {
            return new.is_empty().then_some(());
        }
        let before = self.text(old);
        let after: Vec<String> = new.iter().map(|rule| self.text(rule)).collect();
        if !after.contains(&before) {
            match self.lines.iter().position(|line| *line == format!("+ {before}")) {
                Some(added) => _ = self.lines.remove(added),
                None => self.lines.push(format!("- {before}")),
            }
        }
        for text in &after {
            if *text != before {
                self.lines.push(format!("+ {text}"));
            }
        }
        (self.lines.len() <= MOST_LINES).then_some(())
    }

    fn text(&self, rule: &Rule) -> String {
        rule_text(&self.grammar, rule) + &precedence_text(&self.grammar, rule)
    }

    fn renumber(&mut self, rules: Vec<Rule>) {
        let Grammar { nonterminals, starts, rules: numbered, .. } = &mut self.grammar;
        for info in nonterminals.iter_mut() {
            info.rules.clear();
        }
        let mut starts = starts.iter_mut();
        for rule in rules {
            let left = &mut nonterminals[rule.left];
            left.rules.push(numbered.push(rule));
            if left.origin == Origin::Accept
                && let Some(start) = starts.next()
            {
                start.rule = left.rules[0];
            }
        }
    }

    /// Writes each of `alternatives` wherever `target` stands, and drops the rules of `target`
    /// that `is_kept` refuses.
    fn substitute(
        &mut self,
        target: Nonterminal,
        alternatives: &[Vec<Symbol>],
        is_kept: &dyn Fn(&[Symbol]) -> bool,
    ) -> Option<()> {
        let (grammar, own) = (self.grammar.clone(), Symbol::Nonterminal(target));
        let uses = |rule: &Rule| rule.right.iter().filter(|&&symbol| symbol == own).count() as u32;
        let is_short = |rule: &Rule| alternatives.len().saturating_pow(uses(rule)) <= MOST_LINES;
        grammar.rules.iter().all(is_short).then_some(())?;
        grammar.starts.iter().all(|start| start.symbol != target).then_some(())?;
        self.rewrite(&|rule| {
            (uses(rule) > 0 || rule.left == target && !is_kept(&rule.right)).then_some(())?;
            let mut rights: Vec<Vec<Symbol>> = vec![Vec::new()];
            for &symbol in &rule.right {
                let itself = [vec![symbol]];
                let choices = if symbol == own { alternatives } else { &itself };
                let mut longer: Vec<Vec<Symbol>> = Vec::new();
                for right in &rights {
                    for choice in choices {
                        longer.push([right.as_slice(), choice].concat());
                    }
                }
                rights = longer;
            }
            rights.retain(|right| rule.left != target || is_kept(right));
            Some(rights.into_iter().map(|right| with_right(&grammar, rule, right)).collect())
        })
    }

    /// Writes the alternatives of `target` in place of its name.
    pub fn inline(&mut self, target: Nonterminal) -> Option<()> {
        let info = &self.grammar.nonterminals[target];
        let rights: Vec<Vec<Symbol>> =
            info.rules.iter().map(|&rule| self.grammar.rules[rule].right.clone()).collect();
        let is_recursive = rights.iter().any(|right| right.contains(&Symbol::Nonterminal(target)));
        (!is_recursive && info.origin != Origin::MidRule).then_some(())?;
        self.substitute(target, &rights, &|_| false)
    }

    /// Moves the empty case of `target` into the rules that use it.
    pub fn make_nonempty(&mut self, target: Nonterminal) -> Option<()> {
        let info = &self.grammar.nonterminals[target];
        match info.origin {
            Origin::Written if info.rules.len() > 1 => {
                let choices = [vec![Symbol::Nonterminal(target)], Vec::new()];
                self.substitute(target, &choices, &|right| !right.is_empty())
            }
            Origin::List { item, separator: None, .. } => {
                let plus = Symbol::Nonterminal(self.nonempty_list(target, item));
                self.substitute(target, &[vec![plus], Vec::new()], &|_| false)
            }
            _ => self.inline(target),
        }
    }

    /// `item+`, for the list `item*`.
    fn nonempty_list(&mut self, star: Nonterminal, item: Symbol) -> Nonterminal {
        let origin = Origin::List { item, separator: None, at_least_one: true };
        let grammar = &mut self.grammar;
        if let Some((known, _)) = grammar.nonterminals.enumerate().find(|(_, n)| n.origin == origin)
        {
            return known;
        }
        let mut info = grammar.nonterminals[star].clone();
        let model = grammar.rules[info.rules[0]].clone();
        (info.name, info.origin) = (format!("{}+", info.name.trim_end_matches('*')), origin);
        let left = grammar.nonterminals.push(info);
        for right in [vec![item], vec![Symbol::Nonterminal(left), item]] {
            let rule = Rule { left, ..with_right(grammar, &model, right) };
            grammar.rules.push(rule);
        }
        left
    }

    /// Declares a level of precedence above all others.
    pub fn declare(&mut self, associativity: Associativity, tokens: &[Terminal]) {
        let levels = self.grammar.terminals.iter().filter_map(|info| Some(info.precedence?.level));
        let level = levels.max().map_or(0, |highest| highest + 1);
        let mut line = directive(associativity).to_owned();
        for &token in tokens {
            let info = &mut self.grammar.terminals[token];
            let precedence = Precedence { level, associativity, span: Span::default() };
            if let Some(old) = info.precedence.replace(precedence) {
                self.lines.push(format!("- {} {}", directive(old.associativity), info.name));
            }
            line = format!("{line} {}", info.name);
        }
        self.lines.push(format!("+ {line}"));
        self.declarations.push(line);
    }

    /// A token that only `%prec` names.
    pub fn new_token(&mut self, name: &str) -> Terminal {
        let mut name = name.to_owned();
        let grammar = &mut self.grammar;
        while grammar.spellings.contains_key(&Key::Name(name.clone()))
            || grammar.nonterminals.iter().any(|info| info.name == name)
        {
            name.push('_');
        }
        grammar.terminals.push(TerminalInfo { name, ..TerminalInfo::default() })
    }

    /// Adds `%prec token` to the rules that `is_chosen` picks.
    pub fn set_precedence(
        &mut self,
        token: Terminal,
        is_chosen: &dyn Fn(&Rule) -> bool,
    ) -> Option<()> {
        self.rewrite(&|rule| {
            is_chosen(rule).then(|| vec![Rule { precedence: Some(token), ..rule.clone() }])
        })
    }
}

/// ` %prec TOKEN`, if the rule needs that.
pub fn precedence_text(grammar: &Grammar, rule: &Rule) -> String {
    match rule.precedence.filter(|_| !has_default_precedence(grammar, rule)) {
        Some(token) => format!(" %prec {}", grammar.terminals[token].name),
        None => String::new(),
    }
}

pub fn directive(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "%left",
        Associativity::Right => "%right",
        Associativity::Nonassoc => "%nonassoc",
        Associativity::Unspecified => "%precedence",
    }
}

pub fn has_default_precedence(grammar: &Grammar, rule: &Rule) -> bool {
    rule.precedence == grammar.default_precedence(&rule.right)
}

/// A copy of `rule` with other symbols, and with its `%prec` if it has one.
pub fn with_right(grammar: &Grammar, rule: &Rule, right: Vec<Symbol>) -> Rule {
    let precedence = match has_default_precedence(grammar, rule) {
        true => grammar.default_precedence(&right),
        false => rule.precedence,
    };
    Rule { precedence, symbol_spans: vec![rule.span; right.len()], right, ..rule.clone() }
}
