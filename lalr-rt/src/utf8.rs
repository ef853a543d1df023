//! Decodes UTF-8 in less code than `core` does.

/// The character that `bytes` begin with, and its length. Bytes that are not UTF-8 give `None` and
/// the length 1. If more bytes are needed to tell, the length is 0.
#[inline]
pub fn first_character(bytes: &[u8]) -> (Option<char>, usize) {
    let Some(&first) = bytes.first() else { return (None, 0) };
    match first {
        0..0x80 => return (Some(char::from(first)), 1),
        0xC2..0xF5 => {}
        _ => return (None, 1),
    }
    // Each leading one of the first byte, but for the highest, announces another byte.
    let (mut code, mut announcer, mut length) = (u32::from(first & 0x7F), 0x40, 1_usize);
    while code & announcer != 0 {
        match bytes.get(length) {
            Some(&next @ 0x80..0xC0) => code = (code ^ announcer) << 6 | u32::from(next & 0x3F),
            Some(_) => return (None, 1),
            None => return (None, 0),
        }
        (announcer, length) = (announcer << 5, length.wrapping_add(1));
    }
    let is_shortest = code >= announcer >> 5;
    char::from_u32(code).filter(|_| is_shortest).map_or((None, 1), |found| (Some(found), length))
}
