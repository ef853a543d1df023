//! The driver as an [`Engine`]: it turns halts into errors, and recovers from them as yacc does.

use crate::engine::{Engine, ErrorOf, Fault, Halt, Outcome, Progress, Pushed, Token};
use crate::index::Terminal;
use crate::lr::driver::{Lr, Stack};
use crate::lr::table::{Step, Table};
use crate::names::Names;
use crate::storage::{Cells, Span};
use crate::symbols::Symbols;

/// What a grammar does about errors.
pub trait Recovering: Lr {
    /// The grammar itself.
    const NEW: Self;
    /// One cell if a rule uses `error`: for the error to return in the end.
    type Faults: Cells<Option<Fault<Self::Names>>>;
    /// Whether `%on-error` takes the errors, so that a parse that recovers succeeds.
    const HAS_HANDLER: bool = false;
    /// How many times the rules name the end marker.
    const END_USES: usize = 0;
}

/// Tokens to shift after an error before the next is reported.
const QUIET_TOKENS: u8 = 3;

/// A parse by an LR table.
pub struct Machine<G: Recovering> {
    faults: G::Faults,
    stack: Stack<G>,
}

impl<G: Recovering> Machine<G> {
    /// A machine that waits for a sentence in the state `start`.
    #[inline(always)]
    pub const fn new(start: G::State) -> Self {
        Self { faults: G::Faults::EMPTY, stack: Stack::new(start) }
    }

    /// Chooses the start symbol of the next `restart`.
    pub fn choose_start(&mut self, start: G::State) {
        self.stack.choose_start(start);
    }

    /// Gives the machine a token. `advance` is the driver with the user's actions, and `report`
    /// is `%on-error`.
    #[inline(always)]
    pub fn push<P>(
        &mut self,
        mut token: Token<G::Value>,
        parameters: &mut P,
        advance: impl Fn(&mut P, &mut Stack<G>, &mut Token<G::Value>) -> Outcome<G>,
        report: impl Fn(&mut P, ErrorOf<G>),
    ) -> Pushed<G> {
        let is_end = token.terminal == G::Names::END;
        // The end marker can be read again and again, but no rule may take it for ever.
        let mut ends_left = self
            .stack
            .symbols
            .depth
            .saturating_add(2)
            .saturating_mul(G::END_USES.saturating_add(usize::from(G::RECOVERS)));
        let mut is_retried = false;
        // The token that waits while `error` is shifted, and whether it is then dropped. With one
        // call of `advance` for both, the driver can be inlined.
        let mut waiting: Option<(Token<G::Value>, bool)> = None;
        loop {
            let mark = self.stack.mark();
            if G::RECOVERS {
                self.stack.symbols.steer(|recovery| recovery.drops_lookahead = false);
            }
            let outcome: Outcome<G> = advance(parameters, &mut self.stack, &mut token);
            if let Some((lookahead, is_dropped)) = waiting.take() {
                if let Err(halt) = outcome {
                    return Err(self.failure(halt, lookahead.span));
                }
                if !is_end && (is_dropped || self.stack.symbols.recovery().drops_lookahead) {
                    return Ok(Progress::More);
                }
                (token, is_retried) = (lookahead, true);
                continue;
            }
            match outcome {
                Ok(()) if !is_end || G::END_USES == 0 && !G::RECOVERS => return Ok(Progress::More),
                Ok(()) if ends_left > 0 => {
                    ends_left = ends_left.wrapping_sub(1);
                    continue;
                }
                Ok(()) => return Err(self.first_fault_or(token.rejected(|_| false))),
                Err(Halt::Accept) if !G::RECOVERS || G::HAS_HANDLER => {
                    return Ok(Progress::Accepted);
                }
                Err(Halt::Accept) => return self.fault().map_or(Ok(Progress::Accepted), Err),
                Err(Halt::Reject) => {}
                Err(halt) => return Err(self.failure(halt, token.span)),
            }

            let quiet = self.stack.symbols.recovery().quiet;
            let fault =
                || token.rejected(|terminal| self.stack.could_shift(&G::NEW, mark, terminal));
            let Some(error) = G::Names::ERROR else {
                let fault: Fault<G::Names> = fault();
                report(parameters, fault.widened());
                return Err(fault.widened());
            };
            if quiet == 0 && !is_retried && (G::HAS_HANDLER || self.fault().is_none()) {
                let fault = fault();
                report(parameters, fault.widened());
                self.faults.store(0, Some(fault));
            }
            // A token that fails twice is dropped even after `yyerrok`, so every round takes input.
            let is_dropped = quiet == QUIET_TOKENS || is_retried;
            let unwound = if is_dropped && is_end { None } else { self.unwind(error, token.span) };
            let Some(span) = unwound else {
                return Err(self.fault().unwrap_or_else(|| token.rejected(|_| false)));
            };
            // Shifting `error` counts one off.
            self.stack.symbols.steer(|recovery| recovery.quiet = QUIET_TOKENS.wrapping_add(1));
            waiting = Some((core::mem::replace(&mut token, Token::bare(error, span)), is_dropped));
        }
    }

    /// Pops symbols until `error` can be shifted, and returns the span that it stands for.
    fn unwind(&mut self, error: Terminal, mut span: Span) -> Option<Span> {
        let grammar = G::NEW;
        let table = grammar.table();
        while table.forced(self.stack.state()).is_some()
            || !matches!(table.step(self.stack.state(), error), Step::Shift(_))
        {
            if let Some(popped) = self.stack.symbols.top_span().filter(|top| top.start < top.end) {
                span.start = popped.start;
            }
            self.stack.pop().then_some(())?;
        }
        Some(span)
    }

    #[inline(always)]
    fn fault(&self) -> Option<ErrorOf<G>> {
        Some(self.faults.cell(0)?.as_ref()?.widened())
    }

    /// With no `%on-error`, the error that was recovered from would otherwise be lost.
    #[inline(always)]
    fn first_fault_or(&self, later: ErrorOf<G>) -> ErrorOf<G> {
        if G::HAS_HANDLER { later } else { self.fault().unwrap_or(later) }
    }

    #[inline(always)]
    fn failure(&self, halt: Halt<G::UserError>, token: Span) -> ErrorOf<G> {
        let rule = self.stack.symbols.top_span().filter(|_| !matches!(halt, Halt::StackFull));
        self.first_fault_or(halt.error(rule.unwrap_or(token)))
    }

    /// Gives the machine a token, with no actions and no recovery.
    pub fn recognise(&mut self, mut token: Token<G::Value>) -> Pushed<G> {
        let mark = self.stack.mark();
        match self.stack.drive(&G::NEW, &mut token, |_, _, _| Ok(())) {
            Ok(()) => Ok(Progress::More),
            Err(Halt::Accept) => Ok(Progress::Accepted),
            Err(Halt::Reject) => {
                Err(token.rejected(|terminal| self.stack.could_shift(&G::NEW, mark, terminal)))
            }
            Err(halt) => Err(halt.error(token.span)),
        }
    }
}

impl<G: Recovering> Engine for Machine<G> {
    type Language = G;

    #[inline(always)]
    fn can_shift(&self, terminal: Terminal) -> bool {
        self.stack.can_shift(&G::NEW, terminal)
    }

    #[inline(always)]
    fn symbols(&mut self) -> &mut Symbols<G> {
        &mut self.stack.symbols
    }

    #[inline(always)]
    fn restart(&mut self) {
        self.stack.restart();
        self.faults.store(0, None);
    }
}
