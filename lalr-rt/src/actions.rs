//! The user's code, as the entry points for text call it.

use crate::index::Terminal;
use crate::language::{Halt, Language, Outcome, Pushed};
use crate::machine::Machine;
use crate::token::TokenOf;

/// The user's code, for text that lives for `'t`.
pub trait Actions<'t, L: Language, R> {
    /// Gives `machine` a token.
    fn push(&mut self, machine: &mut Machine<L, R>, token: TokenOf<'t, L, true>) -> Pushed<L>;
    /// With no piece, gives the count of the `%raw` that is `terminal`. With one, takes that piece.
    fn raw(
        &mut self,
        machine: &mut Machine<L, R>,
        terminal: Terminal,
        piece: Option<&'t [u8]>,
    ) -> Outcome<L, usize>;
}

/// [`Actions`] made of functions, so that the parameters' types need no names.
pub struct Hooks<P, Push, Raw>(pub P, pub Push, pub Raw);

impl<'t, L: Language, R, P, Push, Raw> Actions<'t, L, R> for Hooks<P, Push, Raw>
where
    Push: Fn(&mut P, &mut Machine<L, R>, TokenOf<'t, L, true>) -> Pushed<L>,
    Raw: Fn(&mut P, &mut Machine<L, R>, Terminal, Option<&'t [u8]>) -> Outcome<L, usize>,
{
    #[inline(always)]
    fn push(&mut self, machine: &mut Machine<L, R>, token: TokenOf<'t, L, true>) -> Pushed<L> {
        self.1(&mut self.0, machine, token)
    }

    #[inline(always)]
    fn raw(
        &mut self,
        machine: &mut Machine<L, R>,
        terminal: Terminal,
        piece: Option<&'t [u8]>,
    ) -> Outcome<L, usize> {
        self.2(&mut self.0, machine, terminal, piece)
    }
}

/// The count of a `%raw`: any integer, or a reference to one.
pub trait Count {
    /// Fails if the count is negative or too large.
    fn to_count<E>(&self) -> Result<usize, Halt<E>>;
}

macro_rules! count {
    ($($integer:ty)*) => {$(
        impl Count for $integer {
            fn to_count<E>(&self) -> Result<usize, Halt<E>> {
                usize::try_from(*self).map_err(|_| Halt::BadCount)
            }
        }
    )*};
}
count!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

impl<T: Count> Count for &mut T {
    fn to_count<E>(&self) -> Result<usize, Halt<E>> {
        T::to_count(self)
    }
}
