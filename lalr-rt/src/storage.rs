//! The memory of a stack: an array, a vector, or nothing where the grammar needs none.

use core::ops::Range;

/// What a cell holds while it holds nothing.
pub trait Blank: Sized {
    /// The blank value.
    const BLANK: Self;

    /// Moves the value out.
    #[inline(always)]
    fn take(&mut self) -> Self {
        core::mem::replace(self, Self::BLANK)
    }
}

macro_rules! blank {
    ($($blank:expr => $($scalar:ty),*;)*) => {$($(
        impl Blank for $scalar {
            const BLANK: Self = $blank;

            #[inline(always)]
            fn take(&mut self) -> Self {
                *self
            }
        }
    )*)*};
}
blank! {
    0 => u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize;
    0.0 => f32, f64;
    false => bool;
    '\0' => char;
    () => ();
    Span { start: 0, end: 0 } => Span;
}

impl<T> Blank for Option<T> {
    const BLANK: Self = None;
}

/// A `Range<usize>` that is `Copy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The first position.
    pub start: usize,
    /// The position after the last.
    pub end: usize,
}

impl Span {
    /// The span as users see it.
    #[inline(always)]
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The empty span at `position`.
    #[inline(always)]
    pub fn at(position: usize) -> Self {
        Self { start: position, end: position }
    }
}

/// The span of a symbol, which tells one with no tokens from one whose tokens are empty. The first
/// lies at the end of the token before it, where the span of a rule must not start.
#[derive(Clone, Copy)]
pub struct Extent(Span);

impl Blank for Extent {
    const BLANK: Self = Self(Span::BLANK);
}

impl Extent {
    const NO_TOKENS: usize = usize::MAX;

    /// That of a symbol with tokens.
    #[inline(always)]
    pub fn of(span: Span) -> Self {
        Self(span)
    }

    /// That of a symbol with none, after a token that ends at `end`.
    #[inline(always)]
    pub fn empty(end: usize) -> Self {
        Self(Span { start: Self::NO_TOKENS, end })
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.0.start == Self::NO_TOKENS
    }

    /// That of this symbol and the ones after it, up to `last`.
    #[inline(always)]
    pub fn through(self, last: Self) -> Self {
        Self(Span { start: self.0.start, end: last.0.end })
    }

    /// That of this symbol, which can be empty, and of all the `rest`.
    #[inline(always)]
    pub fn before(self, rest: Self) -> Self {
        if self.is_empty() { rest } else { self.through(rest) }
    }

    /// As users see it. Without `can_be_empty`, no code is spent on that.
    #[inline(always)]
    pub fn span(self, can_be_empty: bool) -> Span {
        if can_be_empty && self.is_empty() { Span::at(self.0.end) } else { self.0 }
    }
}

/// One column of a stack.
pub trait Cells<T> {
    /// All cells blank.
    const EMPTY: Self;
    /// False for the array of length 0, which stands for a column that is left out.
    const IS_USED: bool;

    /// Makes sure that cell `index` exists, or says that the stack is full.
    fn reach(&mut self, index: usize) -> bool;
    /// A cell that has been reached.
    fn cell(&self, index: usize) -> Option<&T>;
    /// A cell that has been reached.
    fn cell_mut(&mut self, index: usize) -> Option<&mut T>;

    /// `N` cells from `start` on that have been reached.
    fn run<const N: usize>(&mut self, start: usize) -> Option<&mut [T; N]>;

    /// A copy of a cell's value.
    #[inline(always)]
    fn load(&self, index: usize) -> T
    where
        T: Copy + Blank,
    {
        match self.cell(index) {
            Some(value) => *value,
            None => T::BLANK,
        }
    }

    /// Sets a cell's value.
    #[inline(always)]
    fn store(&mut self, index: usize, value: T) {
        if let Some(cell) = self.cell_mut(index) {
            *cell = value;
        }
    }
}

/// Where the length is a power of two, a mask takes the place of the bounds check and its branch.
#[inline(always)]
fn masked<const N: usize>(index: usize) -> usize {
    if const { N.is_power_of_two() } { index & N.wrapping_sub(1) } else { index }
}

impl<T: Blank, const N: usize> Cells<T> for [T; N] {
    const EMPTY: Self = [const { T::BLANK }; N];
    const IS_USED: bool = N > 0;

    #[inline(always)]
    fn reach(&mut self, index: usize) -> bool {
        N == 0 || index < N
    }

    #[inline(always)]
    fn cell(&self, index: usize) -> Option<&T> {
        self.get(masked::<N>(index))
    }

    #[inline(always)]
    fn cell_mut(&mut self, index: usize) -> Option<&mut T> {
        self.get_mut(masked::<N>(index))
    }

    #[inline(always)]
    fn run<const LENGTH: usize>(&mut self, start: usize) -> Option<&mut [T; LENGTH]> {
        // In this form it is one comparison.
        let start = if LENGTH == 1 { masked::<N>(start) } else { start };
        let cells = self.get_mut(start..).filter(|_| Some(start) <= N.checked_sub(LENGTH))?;
        cells.first_chunk_mut()
    }
}

/// A column that grows.
#[cfg(feature = "alloc")]
pub type Heap<T> = alloc::vec::Vec<T>;

#[cfg(feature = "alloc")]
impl<T: Blank> Cells<T> for Heap<T> {
    const EMPTY: Self = Self::new();
    const IS_USED: bool = true;

    #[inline(always)]
    fn reach(&mut self, index: usize) -> bool {
        #[cold]
        fn grow<T: Blank>(cells: &mut Heap<T>, index: usize) -> bool {
            let has_room =
                cells.try_reserve(index.saturating_sub(cells.len()).saturating_add(16)).is_ok();
            // Under this condition the compiler sees that `push` cannot allocate, and so not panic.
            while has_room && cells.len() < cells.capacity() {
                cells.push(T::BLANK);
            }
            has_room
        }
        index < self.len() || grow(self, index)
    }

    #[inline(always)]
    fn cell(&self, index: usize) -> Option<&T> {
        self.get(index)
    }

    #[inline(always)]
    fn cell_mut(&mut self, index: usize) -> Option<&mut T> {
        self.get_mut(index)
    }

    #[inline(always)]
    fn run<const N: usize>(&mut self, start: usize) -> Option<&mut [T; N]> {
        self.get_mut(start..)?.first_chunk_mut()
    }
}

/// Whether `%stack heap` can be had.
pub const HAS_HEAP: bool = cfg!(feature = "alloc");

/// Without the feature, generated code stops at its check of `HAS_HEAP` and at nothing else.
#[cfg(not(feature = "alloc"))]
pub type Heap<T> = [T; 0];
