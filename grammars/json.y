/* JSON, by RFC 8259. It builds no tree: `visit` gets the document's parts in order, and they
   borrow their text from the input. After an error, discard what `visit` has had. */

%parse-param { visit: &mut dyn FnMut(Event<'input>) }

/* 64 levels of nesting, and the name and colon of the innermost member. */
%stack 66

%token <Text<'input>> STRING /"([^"\\\x00-\x1F]|\\["\\\/bfnrt]|\\u[0-9A-Fa-f]{4})*"/ { Text($text) }
%token <&'input str> NUMBER /-?(0|[1-9][0-9]*)(\.[0-9]+)?([Ee][+-]?[0-9]+)?/
%skip /[ \t\r\n]+/

%%

value
    : "null"            { visit(Event::Null) }
    | "true"            { visit(Event::Bool(true)) }
    | "false"           { visit(Event::Bool(false)) }
    | NUMBER            { visit(Event::Number($1)) }
    | STRING            { visit(Event::String($1)) }
    | begin_array ']'   { visit(Event::EndArray) }
    | elements ']'      { visit(Event::EndArray) }
    | begin_object '}'  { visit(Event::EndObject) }
    | members '}'       { visit(Event::EndObject) }
    ;

/* All that stands before a value is reduced to one symbol, so a level takes one cell of the stack. */

begin_array    : '[' { visit(Event::BeginArray) } ;
before_element : begin_array | elements ',' ;
elements       : before_element value ;

begin_object : '{' { visit(Event::BeginObject) } ;
before_name  : begin_object | members ',' ;
name         : before_name STRING ':' { visit(Event::Name($2)) } ;
members      : name value ;

%%

use core::char::DecodeUtf16Error;

/// A part of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'input> {
    /// `null`
    Null,
    /// `true` or `false`
    Bool(bool),
    /// A number as it is written, since JSON limits neither range nor precision.
    Number(&'input str),
    /// A string that is a value.
    String(Text<'input>),
    /// The name of the member whose value comes next.
    Name(Text<'input>),
    /// `[`
    BeginArray,
    /// `]`
    EndArray,
    /// `{`
    BeginObject,
    /// `}`
    EndObject,
}

/// A string in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text<'input>(&'input str);

impl<'input> Text<'input> {
    /// What stands between the quotes, with its escapes as they are written.
    #[must_use]
    pub fn raw(self) -> &'input str {
        self.0.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or_default()
    }

    /// The characters, with escapes decoded. JSON allows half of a surrogate pair, such as
    /// `\uD800`, but that is no character.
    pub fn chars(self) -> impl Iterator<Item = Result<char, DecodeUtf16Error>> + 'input {
        let mut units = self.raw().encode_utf16();
        char::decode_utf16(core::iter::from_fn(move || match units.next()? {
            0x5C => unescape(&mut units.by_ref().map_while(|unit| u8::try_from(unit).ok())),
            unit => Some(unit),
        }))
    }
}

/// Reads what follows a backslash.
fn unescape(rest: &mut impl Iterator<Item = u8>) -> Option<u16> {
    Some(match rest.next()? {
        b'b' => 0x08,
        b'f' => 0x0C,
        b'n' => 0x0A,
        b'r' => 0x0D,
        b't' => 0x09,
        b'u' => lalr_rt::number::hex(&[rest.next()?, rest.next()?, rest.next()?, rest.next()?])?,
        itself => itself.into(),
    })
}
