//! Stacks that share their lower parts, so that going back to an earlier one costs nothing.

/// One of a [`Forest`]'s stacks. The default is the empty one.
#[derive(Clone, Copy, Default)]
pub struct Version {
    top: Option<usize>,
    /// The size of the forest when it was made.
    cells: usize,
}

/// Each cell has a value and the cell under it.
pub struct Forest<T> {
    cells: Vec<(T, Option<usize>)>,
}

/// Changes to a [`Version`], which leave the forest as it is until they are kept.
pub struct Draft<T> {
    base: Version,
    above: Vec<T>,
}

impl<T: Copy> Forest<T> {
    pub fn new() -> Self {
        Self { cells: Vec::new() }
    }

    /// Makes a version of `draft`. Those made after the one that it started from are lost.
    pub fn keep(&mut self, draft: Draft<T>) -> Version {
        self.cells.truncate(draft.base.cells);
        let mut top: Option<usize> = draft.base.top;
        for value in draft.above {
            self.cells.push((value, top));
            top = Some(self.cells.len() - 1);
        }
        Version { top, cells: self.cells.len() }
    }
}

impl<T: Copy> Draft<T> {
    pub fn of(base: Version) -> Self {
        Self { base, above: Vec::new() }
    }

    pub fn push(&mut self, value: T) {
        self.above.push(value);
    }

    pub fn top(&self, forest: &Forest<T>) -> Option<T> {
        self.above.last().copied().or_else(|| Some(forest.cells[self.base.top?].0))
    }

    pub fn pop(&mut self, forest: &Forest<T>) -> Option<T> {
        self.above.pop().or_else(|| {
            let (value, under) = forest.cells[self.base.top?];
            self.base.top = under;
            Some(value)
        })
    }
}
