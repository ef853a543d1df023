/* An INI file. `visit` gets each entry in order, with its text borrowed from the input. The text
   is bytes, so UTF-8 and Latin-1 both pass. Within a value, `;` or `#` after a blank begins a
   comment, unless the value is in double quotes. After an error, discard what `visit` has had. */

%parse-param { visit: &mut dyn FnMut(Entry<'input>) }

/* No text has control characters but tabs, so a file in UTF-16 is an error. */
%token <&'input [u8]> KEY /(?-u)[^\x00- =:;#\[][^\x00-\x08\n-\x1F=:]*/ { $bytes.trim_ascii_end() }
%token <&'input [u8]> SECTION /(?-u)[^\x00- \]][^\x00-\x08\n-\x1F\]]*/ { $bytes.trim_ascii_end() }
/* A comment in a value's place. `#ff0000` is a value. */
%token REMARK /(?-u)(;|#[ \t])[^\r\n]*/
%token <&'input [u8]> VALUE /(?-u)[^\x00- ;"]([^\x00- ]|[ \t]+[^\x00- ;#])*/
%token <&'input [u8]> QUOTED /(?-u)"[^\x00-\x08\n-\x1F"]*"/ { unquoted($bytes) }
%token COMMENT /(?-u)[;#][^\r\n]*/
%token EOL /[\r\n]/
%token BOM /\u{FEFF}/
%skip /[ \t]+/
/* So that a key does not begin with the byte-order mark. */
%catch-all KEY

/* The value of each is the section that is open. */
%type <&'input [u8]> lines line_start
%type <&'input [u8]> value

%%

file : lines {} ;

line_start
    : BOM?  { &[] }
    | lines EOL
    ;

lines
    : line_start COMMENT?
    | line_start '[' SECTION ']' COMMENT?  { $3 }
    | line_start KEY ('=' | ':') value {
          let section = $1;
          visit(Entry { section, key: $2, value: $4 });
          section
      }
    ;

value
    : REMARK?  { &[] }
    | VALUE COMMENT?
    | QUOTED COMMENT?
    ;

%%

/// A key and its value, without the blanks round them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry<'input> {
    /// Empty before the first heading.
    pub section: &'input [u8],
    /// In the case that it was written in.
    pub key: &'input [u8],
    /// Without its quotes. Empty if nothing follows the `=` or `:`.
    pub value: &'input [u8],
}

fn unquoted(token: &[u8]) -> &[u8] {
    if let [_, inner @ .., _] = token { inner } else { token }
}
