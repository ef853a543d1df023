//! The same tree of commands by `scpi`, through a line buffer. Levels are integers with no units.
#![no_std]
#![no_main]

use arrayvec::ArrayVec;
use lalr_firmware_measured::{REFUSED, feed, keep, note, value_of};
use lalr_rt::LineBuffer;
use scpi::error::Result;
use scpi::tree::prelude::*;

struct Supply;

impl Device for Supply {
    fn handle_error(&mut self, _: Error) {}
}

#[derive(Clone, Copy)]
enum Takes {
    Nothing,
    Integer,
    Boolean,
    Block,
}

impl Command<Supply> for Takes {
    fn event(&self, _: &mut Supply, _: &mut Context, mut parameters: Parameters) -> Result<()> {
        match self {
            Takes::Nothing => note(0),
            Takes::Integer => note(parameters.next_data::<i32>()?.cast_unsigned()),
            Takes::Boolean => note(parameters.next_data::<bool>()?.into()),
            Takes::Block => {
                let Arbitrary(block) = parameters.next_data()?;
                keep(block);
                note(block.len() as u32);
            }
        }
        Ok(())
    }

    fn query(&self, _: &mut Supply, _: &mut Context, _: Parameters, _: ResponseUnit) -> Result<()> {
        keep(self);
        note(b'?'.into());
        Ok(())
    }
}

const fn levels(takes: &'static Takes) -> [Node<'static, Supply>; 2] {
    [Node::leaf(b"VOLTage", takes), Node::leaf(b"CURRent", takes)]
}

const TREE: Node<Supply> = Node::root(&[
    Node::leaf(b"*IDN", &Takes::Nothing),
    Node::leaf(b"*OPC", &Takes::Nothing),
    Node::leaf(b"*ESE", &Takes::Integer),
    Node::leaf(b"*RST", &Takes::Nothing),
    Node::leaf(b"*CLS", &Takes::Nothing),
    Node::leaf(b"OUTPut", &Takes::Boolean),
    Node::leaf(b"DATA", &Takes::Block),
    Node::default_branch(b"SOURce", &levels(&Takes::Integer)),
    Node::branch(b"MEASure", &levels(&Takes::Nothing)),
    Node::branch(b"SYSTem", &[Node::leaf(b"ERRor", &Takes::Nothing)]),
]);

feed!(line: LineBuffer<80> = LineBuffer::new(), |byte| {
    let Some(line) = line.push(byte) else { return };
    let Ok(line) = line else { return note(REFUSED) };
    value_of(&TREE.run(line, &mut Supply, &mut Context::default(), &mut ArrayVec::<u8, 4>::new()));
});
