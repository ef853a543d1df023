//! Lines up the pieces, and writes them.

use super::pieces::{Column, Piece};

/// What stands further right than this would pull the others too far from their symbols.
const FURTHEST_ACTION: usize = 50;
const FURTHEST_AFTER_NAME: usize = 32;
const FURTHEST_COMMENT: usize = 70;

type Line<'line, 'text> = &'line mut [Piece<'text>];

pub fn write(pieces: &mut [Piece]) -> String {
    let mut lines: Vec<Line> = pieces.chunk_by_mut(|_, next| next.breaks == 0).collect();
    for line in &mut lines {
        // The indent does for the first piece, and a comment within a line is in no column.
        line[0].blanks = 0;
        let last = line.len() - 1;
        for (at, piece) in line.iter_mut().enumerate() {
            piece.column.take_if(|column| *column == Column::Comment && (at == 0 || at < last));
        }
    }
    align_runs(&mut lines, Column::AfterName, FURTHEST_AFTER_NAME);
    for rule in lines.chunk_by_mut(|_, next| !next[0].is_at_margin()) {
        align(rule, Column::Action, FURTHEST_ACTION);
    }
    align_runs(&mut lines, Column::Comment, FURTHEST_COMMENT);

    let mut text = String::new();
    for line in &lines {
        if !text.is_empty() {
            text += &"\n".repeat(line[0].breaks);
        }
        text += line[0].indent;
        for piece in line.iter() {
            text += &" ".repeat(piece.blanks);
            text += piece.text;
        }
    }
    if !text.is_empty() {
        text.push('\n');
    }
    text
}

/// Within each run of lines that all have the column.
fn align_runs(lines: &mut [Line], column: Column, furthest: usize) {
    let has = |line: &Line| line.iter().any(|piece| piece.column == Some(column));
    for run in lines.chunk_by_mut(|line, next| has(line) && has(next) && next[0].breaks == 1) {
        align(run, column, furthest);
    }
}

fn align(lines: &mut [Line], column: Column, furthest: usize) {
    let places: Vec<Option<(usize, usize)>> = lines.iter().map(|line| find(line, column)).collect();
    let starts = places.iter().flatten().map(|&(_, start)| start);
    let Some(common) = starts.filter(|&start| start <= furthest).max() else { return };
    for (line, place) in lines.iter_mut().zip(places) {
        if let Some((at, start)) = place {
            line[at].blanks += common.saturating_sub(start);
        }
    }
}

/// Which piece of the line is in the column, and how many characters stand before it.
fn find(line: &[Piece], column: Column) -> Option<(usize, usize)> {
    let mut start = line[0].indent.chars().count();
    for (at, piece) in line.iter().enumerate().take_while(|(_, piece)| !piece.text.contains('\n')) {
        start += piece.blanks;
        if piece.column == Some(column) {
            return Some((at, start));
        }
        start += piece.text.chars().count();
    }
    None
}
