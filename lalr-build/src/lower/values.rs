//! After this pass a piece of EBNF has a type only if an action reads its value, so that no list is
//! built in vain.

use super::draft::{Draft, Name, Production, RuleName};
use crate::base::index::IdVec;
use crate::grammar::{Action, Code, Lexeme, Origin};

pub fn forget_unread(draft: &mut Draft) {
    let alternatives = draft.alternatives();
    let mut pending = Vec::new();
    for production in
        draft.productions.iter().filter(|one| !draft.definitions[one.left].origin.is_ebnf())
    {
        let read = read_positions(production, draft, &alternatives);
        pending.extend(read.into_iter().map(|position| production.right[position].name));
    }
    let mut is_read = IdVec::filled(draft.definitions.len(), false);
    while let Some(name) = pending.pop() {
        if let Name::Rule(helper) = name
            && draft.definitions[helper].origin.is_ebnf()
            && !std::mem::replace(&mut is_read[helper], true)
        {
            for production in &alternatives[helper] {
                let read = read_positions(production, draft, &alternatives);
                pending.extend(read.into_iter().map(|position| production.right[position].name));
            }
        }
    }
    for (definition, is_read) in draft.definitions.iter_mut().zip(is_read) {
        if definition.origin.is_ebnf() && !is_read {
            definition.ty = None;
        }
    }
}

/// The symbols whose values the production's actions read, if its own value is wanted.
fn read_positions(
    production: &Production,
    draft: &Draft,
    alternatives: &IdVec<RuleName, Vec<&Production>>,
) -> Vec<usize> {
    let length = production.right.len();
    let mut read: Vec<usize> = match &production.action {
        Action::User(code) if length > 0 => code.values().collect(),
        _ if length == 0 || draft.definitions[production.left].ty.is_none() => Vec::new(),
        Action::First => vec![0],
        Action::Append => vec![0, length - 1],
        _ => (0..length).collect(),
    };
    for used in &production.right {
        read.extend(code_within(used.name, draft, alternatives).into_iter().flat_map(Code::values));
    }
    read
}

/// The code of a mid-rule action or a `%raw`, which sees the values before it.
fn code_within<'a>(
    name: Name,
    draft: &'a Draft,
    alternatives: &IdVec<RuleName, Vec<&'a Production>>,
) -> Vec<&'a Code> {
    match name {
        Name::Rule(inner) if draft.definitions[inner].origin == Origin::MidRule => {
            alternatives[inner].iter().filter_map(|own| own.action.code()).collect()
        }
        Name::Rule(_) => Vec::new(),
        Name::Token(token) => match &draft.tokens[token].lexeme {
            Lexeme::Raw(raw) => vec![&raw.count, &raw.piece],
            _ => Vec::new(),
        },
    }
}
