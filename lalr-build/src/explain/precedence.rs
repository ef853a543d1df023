//! The proposals that settle conflicts by precedence.

use super::edit::{EditedGrammar, Rank, has_default_precedence};
use super::proposals::{among, names};
use super::words::{list, quoted};
use super::{Explanation, cause, reduced};
use crate::base::sorted::{SortedMap, SortedSet};
use crate::grammar::{Grammar, Nonterminal, Origin, Rule, Symbol, Terminal, is_word};
use crate::syntax::Associativity::{self, Left, Right, Unspecified};

/// The usual operators, loosest first. Any other binds tighter than these.
const USUAL_LEVELS: [(Associativity, &str); 10] = [
    (Right, "= := += -= *= /= assign"),
    (Right, "? :"),
    (Left, "|| or"),
    (Left, "&& and"),
    (Left, "|"),
    (Left, "&"),
    (Left, "== != <> < > <= >= eq ne lt gt le ge"),
    (Left, "+ - plus minus add sub"),
    (Left, "* / % times star slash mul div mod"),
    (Right, "^ ** pow"),
];

/// Words that begin a rule as an operator or the bracket of a cast does, and not as a keyword.
const TIGHT_PREFIXES: &str = "not neg bang excl tilde compl amp ref deref inc incr dec decr sizeof \
                              typeof await ( lp lpar lparen left_paren";

pub fn rank_operators(
    edit: &mut EditedGrammar,
    grammar: &Grammar,
    group: &[&Explanation],
) -> Option<String> {
    // Precedence sees only tokens, so a nonterminal that stands for operators has to go.
    let infixes = operator_names(grammar, group);
    for &operator in &infixes {
        edit.inline(operator).or_else(|| edit.write_out(operator))?;
    }
    let lines_before = edit.lines.len();

    let (inlined, is_in_group) = (edit.grammar.clone(), among(grammar, &reduced(group)));
    let shifted: SortedSet<Terminal> = group.iter().map(|found| found.terminal).collect();
    let mut open = reduced(group).into_vec();
    open.retain(|&rule| is_open_ended(grammar, &grammar.rules[rule], &shifted));
    let is_open = among(grammar, &open);
    let is_ours = |rule: &Rule| is_in_group(rule) && !is_open(rule);
    let is_bare = |rule: &Rule| is_ours(rule) && rule.precedence.is_none();
    let is_unary = |rule: &Rule| {
        let is_infix_too =
            matches!(rule.right[..], [Symbol::Terminal(t), _] if shifted.contains(&t));
        is_ours(rule) && is_infix_too && has_default_precedence(&inlined, rule) && !is_bare(rule)
    };
    let of_rules = inlined.rules.iter().filter(|rule| is_ours(rule)).filter_map(|r| r.precedence);
    let mut levels: SortedMap<usize, SortedSet<Terminal>> = SortedMap::new();
    for token in of_rules.chain(shifted.to_vec()) {
        let info = &grammar.terminals[token];
        if info.precedence.is_none_or(|declared| declared.associativity == Unspecified) {
            levels.or_default(usual_level(&info.name)).insert(token);
        }
    }
    for (level, tokens) in levels {
        let associativity = USUAL_LEVELS.get(level).map_or(Left, |usual| usual.0);
        edit.declare(associativity, &tokens, Rank::Highest);
    }
    add_level(edit, "UNARY", Rank::Highest, &is_unary)?;
    add_level(edit, "TIGHTEST", Rank::Highest, &is_bare)?;
    bind_loosest(edit, grammar, &is_open)?;

    let declare = format!(
        "declare precedence{}; later lines bind tighter, so check the order",
        place(grammar, edit)
    );
    Some(match (infixes.is_empty(), edit.lines.len() > lines_before) {
        (true, _) => declare,
        (false, true) => format!("inline {} and {declare}", names(grammar, &infixes)),
        (false, false) => {
            format!("inline {}, so that precedence sees the operator", names(grammar, &infixes))
        }
    })
}

/// The nonterminals between two operands whose rules are one token each.
fn operator_names(grammar: &Grammar, group: &[&Explanation]) -> Vec<Nonterminal> {
    let is_operator = |symbol: Nonterminal| {
        let mut rules = grammar.nonterminals[symbol].rules.iter();
        rules.all(|&rule| matches!(grammar.rules[rule].right[..], [Symbol::Terminal(_)]))
    };
    let mut infixes: SortedSet<Nonterminal> = SortedSet::new();
    for &rule in reduced(group).iter() {
        if let [.., Symbol::Nonterminal(operator), _] = grammar.rules[rule].right[..]
            && grammar.rule_precedence(rule).is_none()
            && is_operator(operator)
        {
            infixes.insert(operator);
        }
    }
    infixes.into_vec()
}

/// Whether the rule is one like `let x = a in b`, whose last part goes on as far as it can.
fn is_open_ended(grammar: &Grammar, rule: &Rule, infixes: &SortedSet<Terminal>) -> bool {
    let [Symbol::Terminal(first), .., Symbol::Nonterminal(_)] = rule.right[..] else {
        return false;
    };
    let name = &grammar.terminals[first].name;
    let is_keyword = is_word(bare(name).as_bytes()) && usual_level(name) == USUAL_LEVELS.len();
    let has_level = rule.precedence.is_some_and(|of| grammar.terminals[of].precedence.is_some());
    let is_meant = has_level && (rule.right.len() == 2 || !has_default_precedence(grammar, rule));
    (is_keyword && !infixes.contains(&first) || rule.right.len() > 2)
        && !is_among(name, TIGHT_PREFIXES)
        && !is_meant
}

/// Gives the chosen rules the lowest level: through their own tokens, where those have none yet.
fn bind_loosest(
    edit: &mut EditedGrammar,
    grammar: &Grammar,
    is_chosen: &dyn Fn(&Rule) -> bool,
) -> Option<()> {
    let is_free = |token: &Terminal| edit.grammar.terminals[*token].precedence.is_none();
    let chosen = grammar.rules.iter().filter(|rule| is_chosen(rule));
    let own: Option<Vec<Terminal>> = chosen.map(|rule| rule.precedence.filter(is_free)).collect();
    match own.map(SortedSet::from) {
        Some(tokens) if tokens.is_empty() => {}
        Some(tokens) => edit.declare(Unspecified, &tokens, Rank::Lowest),
        None => add_level(edit, "LOWEST", Rank::Lowest, is_chosen)?,
    }
    Some(())
}

/// Gives the chosen rules, if there are any, a level of their own under a new name.
fn add_level(
    edit: &mut EditedGrammar,
    name: &str,
    rank: Rank,
    is_chosen: &dyn Fn(&Rule) -> bool,
) -> Option<()> {
    if !edit.grammar.rules.iter().any(is_chosen) {
        return Some(());
    }
    let token = edit.new_token(name);
    edit.declare(Unspecified, &[token], rank);
    edit.set_precedence(token, is_chosen)
}

/// Where the new levels go, if the grammar has others.
fn place(grammar: &Grammar, edit: &EditedGrammar) -> &'static str {
    let is_level = |line: &String| !line.starts_with("%inline");
    let has_levels = grammar.terminals.iter().any(|info| info.precedence.is_some());
    match (!edit.lowest_levels.is_empty(), edit.declarations.iter().any(is_level)) {
        (true, true) if has_levels => " (the first new level goes before yours, the rest after)",
        (true, false) if has_levels => " (new levels go before yours)",
        (false, true) if has_levels => " (new levels go after yours)",
        _ => "",
    }
}

fn bare(name: &str) -> String {
    name.trim_matches(['\'', '"']).to_lowercase()
}

fn is_among(name: &str, usual: &str) -> bool {
    let name = bare(name);
    usual.split(' ').any(|usual| usual == name)
}

fn usual_level(name: &str) -> usize {
    let found = USUAL_LEVELS.iter().position(|(_, usual)| is_among(name, usual));
    found.unwrap_or(USUAL_LEVELS.len())
}

pub fn bind_to_nearest(
    edit: &mut EditedGrammar,
    grammar: &Grammar,
    group: &[&Explanation],
) -> Option<String> {
    let token = group[0].terminal;
    if grammar.terminals[token].precedence.is_none_or(|known| known.associativity != Right) {
        // A higher level would end `if a then b else c + d` before the `+`.
        edit.declare(Right, &[token], Rank::Lowest);
    }
    let mut done = SortedSet::new();
    for found in group.iter().filter(|found| done.insert(found.rules()[1])) {
        let short = &grammar.rules[found.rules()[1]];
        if grammar.nonterminals[short.left].origin == Origin::Written {
            edit.set_precedence(token, &among(grammar, &found.reduced()))?;
            continue;
        }
        // EBNF has no place for `%prec`.
        let outer = cause::dangling_rule(grammar, found)?;
        let (is_copy, length) = (among(grammar, &[outer]), grammar.rules[outer].right.len());
        edit.write_out(short.left)?;
        if let Origin::Optional(Symbol::Nonterminal(tail)) = grammar.nonterminals[short.left].origin
        {
            edit.write_out(tail)?;
        }
        edit.set_precedence(token, &|rule| is_copy(rule) && rule.right.len() < length)?;
    }
    let token = quoted(grammar, Symbol::Terminal(token));
    Some(format!("give each {token} to the nearest rule{}", place(grammar, edit)))
}

/// Says by precedence what yacc does anyway. Tokens that have no level get one of that `rank`.
pub fn prefer_shift(
    edit: &mut EditedGrammar,
    grammar: &Grammar,
    group: &[&Explanation],
    rank: Rank,
) -> Option<String> {
    let shifted: SortedSet<Terminal> = group.iter().map(|found| found.terminal).collect();
    let mut unranked = shifted.to_vec();
    unranked.retain(|&token| grammar.terminals[token].precedence.is_none());
    if !unranked.is_empty() {
        edit.declare(Unspecified, &unranked, rank);
    } else if rank == Rank::Highest {
        return None;
    }
    let level = |token: Terminal| Some(edit.grammar.terminals[token].precedence?.level);
    let least = shifted.iter().filter_map(|&token| level(token)).min();
    let mut too_high = reduced(group).into_vec();
    too_high.retain(|&rule| {
        let own = grammar.rules[rule].precedence.and_then(level);
        own.is_none() || own >= least
    });
    let mut lefts =
        too_high.iter().map(|&rule| &edit.grammar.nonterminals[grammar.rules[rule].left]);
    let left = lefts.find(|left| !left.rules.is_empty() && is_word(left.name.as_bytes()));
    let name = format!("END_OF_{}", left.map_or("RULE", |left| &left.name).to_uppercase());
    add_level(edit, &name, Rank::Lowest, &among(grammar, &too_high))?;
    let tokens = list(shifted.iter().map(|&t| quoted(grammar, Symbol::Terminal(t))).collect());
    Some(format!("let precedence choose to shift {tokens}{}", place(grammar, edit)))
}
