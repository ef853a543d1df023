//! Edits to a copy of the grammar, each of which writes down what the user would type.

use std::collections::HashSet;

use super::words::rule_text;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::base::source::Span;
use crate::grammar::{
    Grammar, Nonterminal, Origin, Precedence, Rule, Symbol, Terminal, TerminalInfo,
};
use crate::syntax::{Associativity, Key};

/// A longer edit is no longer advice that anyone would follow.
const MOST_LINES: usize = 16;
/// What may become of one rule when a nonterminal in it is written out.
const MOST_COPIES: usize = 64;

/// A rule keeps its span through every edit, and so do its copies. Each method returns `None` for
/// an edit that is too long, or that the user could not write.
pub struct EditedGrammar<'a> {
    pub grammar: Grammar,
    original: &'a Grammar,
    /// Lines to remove and to add, as in a diff.
    pub lines: Vec<String>,
    /// The added lines that go after all declarations, and those that go before all levels.
    pub declarations: Vec<String>,
    pub lowest_levels: Vec<String>,
    /// The rules that get a `%prec`.
    pub precedences: SortedMap<Span, Terminal>,
    /// Whether the user has to change the symbols of a rule.
    pub is_rewritten: bool,
    /// The rules in which EBNF may be written out. Equal pieces elsewhere are not at fault.
    at_fault: &'a SortedSet<Span>,
}

/// Where a new level of precedence goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rank {
    Lowest,
    Highest,
}

impl<'a> EditedGrammar<'a> {
    pub fn new(grammar: &'a Grammar, at_fault: &'a SortedSet<Span>) -> Self {
        Self {
            grammar: grammar.clone(),
            original: grammar,
            lines: Vec::new(),
            declarations: Vec::new(),
            lowest_levels: Vec::new(),
            precedences: SortedMap::new(),
            is_rewritten: false,
            at_fault,
        }
    }

    /// Puts in place of each rule those that `replace` gives for it, if it gives any.
    pub fn rewrite(&mut self, replace: &dyn Fn(&Rule) -> Option<Vec<Rule>>) -> Option<()> {
        self.is_rewritten = true;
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
        // Written twice, a mid-rule action would be two nonterminals.
        (new.len() < 2 || !old.right.iter().any(|&it| is_action(grammar, it))).then_some(())?;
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
        (!self.is_rewritten || self.lines.len() <= MOST_LINES).then_some(())
    }

    fn text(&self, rule: &Rule) -> String {
        rule_text(&self.grammar, rule) + &precedence_text(&self.grammar, rule)
    }

    fn renumber(&mut self, rules: Vec<Rule>) {
        let Grammar { nonterminals, starts, rules: numbered, .. } = &mut self.grammar;
        *numbered = Default::default();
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
        let (grammar, at_fault) = (self.grammar.clone(), self.at_fault);
        let is_ebnf = grammar.nonterminals[target].origin.is_ebnf();
        let is_changed = |rule: &Rule| match is_ebnf {
            true => uses(rule, target) > 0 && rule.left != target && at_fault.contains(&rule.span),
            false => uses(rule, target) > 0 || rule.left == target && !is_kept(&rule.right),
        };
        self.can_substitute(target, alternatives).then_some(())?;
        self.rewrite(&|rule| {
            is_changed(rule).then_some(())?;
            let mut copies = copies(&grammar, rule, target, alternatives);
            copies.retain(|copy| rule.left != target || is_kept(&copy.right));
            Some(copies)
        })
    }

    fn can_substitute(&self, target: Nonterminal, alternatives: &[Vec<Symbol>]) -> bool {
        let is_few = |rule| alternatives.len().saturating_pow(uses(rule, target)) <= MOST_COPIES;
        self.grammar.rules.iter().all(is_few)
            && self.grammar.starts.iter().all(|start| start.symbol != target)
    }

    /// The right sides of `target`, if they can stand in its place.
    fn alternatives(&self, target: Nonterminal) -> Option<Vec<Vec<Symbol>>> {
        let info = &self.grammar.nonterminals[target];
        let rules = || info.rules.iter().map(|&rule| &self.grammar.rules[rule]);
        let is_recursive = rules().any(|rule| uses(rule, target) > 0);
        (!is_recursive && info.origin != Origin::MidRule)
            .then(|| rules().map(|rule| rule.right.clone()).collect())
    }

    /// Writes the alternatives of `target` in place of its name.
    pub fn write_out(&mut self, target: Nonterminal) -> Option<()> {
        self.substitute(target, &self.alternatives(target)?, &|_| false)
    }

    /// Adds `%inline target`, by which the generator writes it out.
    pub fn inline(&mut self, target: Nonterminal) -> Option<()> {
        let alternatives = self.alternatives(target)?;
        let info = &self.grammar.nonterminals[target];
        // A use of a rule with parameters has no name of its own.
        let is_named = info.origin == Origin::Written && !info.name.contains('(');
        // A mid-rule action may read the value, which the generator would refuse.
        let precedes_action = self.grammar.rules.iter().any(|rule| {
            let mut after = rule.right.iter().skip_while(|&&it| it != Symbol::Nonterminal(target));
            after.any(|&symbol| is_action(&self.grammar, symbol))
        });
        (is_named && !precedes_action && self.can_substitute(target, &alternatives))
            .then_some(())?;
        self.add_declaration(format!("%inline {}", info.name), Rank::Highest);
        let others = self.grammar.rules.iter().filter(|rule| rule.left != target);
        let rules = others.flat_map(|rule| copies(&self.grammar, rule, target, &alternatives));
        self.renumber(rules.collect());
        Some(())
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
            _ => self.write_out(target),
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

    /// Declares a level of precedence above all others, or below.
    pub fn declare(&mut self, associativity: Associativity, tokens: &[Terminal], rank: Rank) {
        let mut level = 0;
        for other in self.grammar.terminals.iter_mut().filter_map(|info| info.precedence.as_mut()) {
            match rank {
                Rank::Lowest => other.level += 1,
                Rank::Highest => level = level.max(other.level + 1),
            }
        }
        let mut line = directive(associativity).to_owned();
        for &token in tokens {
            let info = &mut self.grammar.terminals[token];
            let precedence = Precedence { level, associativity, span: Span::default() };
            if let Some(old) = info.precedence.replace(precedence) {
                self.lines.push(format!("- {} {}", directive(old.associativity), info.name));
            }
            line = format!("{line} {}", info.name);
        }
        self.add_declaration(line, rank);
    }

    fn add_declaration(&mut self, line: String, rank: Rank) {
        if rank == Rank::Lowest {
            self.lines.insert(0, format!("+ {line}"));
            self.lowest_levels.insert(0, line);
        } else {
            self.lines.push(format!("+ {line}"));
            self.declarations.push(line);
        }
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
        for id in self.grammar.rules.ids() {
            let old = self.grammar.rules[id].clone();
            if !is_chosen(&old) || old.precedence == Some(token) {
                continue;
            }
            let new = Rule { precedence: Some(token), ..old.clone() };
            if self.is_rewritten {
                self.record(&old, std::slice::from_ref(&new))?;
            } else if !self.precedences.contains_key(&new.span) {
                // The copies that `%inline` makes are one rule in the file.
                let is_same = |rule: &&Rule| (rule.left, rule.span) == (old.left, old.span);
                let written = self.original.rules.iter().find(is_same)?;
                self.record(written, &[Rule { precedence: Some(token), ..written.clone() }])?;
            }
            self.precedences.insert(new.span, token);
            self.grammar.rules[id] = new;
        }
        Some(())
    }
}

fn is_action(grammar: &Grammar, symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Nonterminal(n) if grammar.nonterminals[n].origin == Origin::MidRule)
}

fn uses(rule: &Rule, target: Nonterminal) -> u32 {
    rule.right.iter().filter(|&&symbol| symbol == Symbol::Nonterminal(target)).count() as u32
}

/// `rule` with each of `alternatives` for each use of `target`.
fn copies(
    grammar: &Grammar,
    rule: &Rule,
    target: Nonterminal,
    alternatives: &[Vec<Symbol>],
) -> Vec<Rule> {
    let mut rights: Vec<Vec<Symbol>> = vec![Vec::new()];
    for &symbol in &rule.right {
        let itself = [vec![symbol]];
        let choices = if symbol == Symbol::Nonterminal(target) { alternatives } else { &itself };
        let mut longer: Vec<Vec<Symbol>> = Vec::new();
        for right in &rights {
            for choice in choices {
                longer.push([right.as_slice(), choice].concat());
            }
        }
        rights = longer;
    }
    rights.into_iter().map(|right| with_right(grammar, rule, right)).collect()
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
