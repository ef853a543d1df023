/* One response of a modem: some result codes of ITU-T V.250, `+CME ERROR` and `+CSQ` of 3GPP
   TS 27.007, and Espressif's `+IPD`. Feed a `Stream`. Payloads and lines that the grammar does not
   know go to `sink` in pieces, before their response, so they may have any length. */

%{
use lalr_rt::number;
%}

%error-type { &'static str }
%parse-param { sink: &mut dyn FnMut(&[u8]) }

/* These take in the line's end, so that `OKAY` is an unknown line. */
%token OK /OK[\r\n]/
%token ERROR /ERROR[\r\n]/
%token RING /RING[\r\n]/
%token BUSY /BUSY[\r\n]/
%token NO_CARRIER /NO CARRIER[\r\n]/

%token <u16> NUMBER /[0-9]+/ { number::decimal($bytes).ok_or("number too large")? }
%token <u8> FIRST /(?-u)[^ \r\n]/ { only($bytes) }
%token <u8> BYTE /(?-u)[^\r\n]/ { only($bytes) }
%token EOL /[\r\n]/
%skip / /
%terminator EOL
%token-buffer 11

%type <Response> response

%%

response
    : OK                             { Response::Ok }
    | ERROR                          { Response::Error }
    | RING                           { Response::Ring }
    | BUSY                           { Response::Busy }
    | NO_CARRIER                     { Response::NoCarrier }
    | '>'                            { Response::Prompt }
    | "+CME ERROR:" NUMBER EOL       { Response::EquipmentError(Some($2)) }
    | "+CME ERROR:" text EOL         { Response::EquipmentError(None) }
    | "+CSQ:" NUMBER ',' NUMBER EOL  { Response::SignalQuality { rssi: $2, ber: $4 } }
    | "+IPD," NUMBER ':' %raw($2) { sink($bytes) }
                                     { Response::Data { link: None, length: $2 } }
    | "+IPD," NUMBER ',' NUMBER ':' %raw($4) { sink($bytes) }
                                     { Response::Data { link: Some($2), length: $4 } }
    | text EOL                       { Response::Unknown }
    ;

/* A byte is a token, so that no line is too long. A keyword is longer, and wins. */
text : FIRST { sink(&[$1]) } | text BYTE { sink(&[$2]) } ;

%%

/// What the modem said.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Response {
    /// `OK`
    Ok,
    /// `ERROR`
    Error,
    /// `RING`
    Ring,
    /// `BUSY`
    Busy,
    /// `NO CARRIER`
    NoCarrier,
    /// `>`, with no end of line: the modem waits for data.
    Prompt,
    /// `+CME ERROR`, with its code. If it came in words, the sink has had them.
    EquipmentError(Option<u16>),
    /// `+CSQ`
    SignalQuality {
        /// From 0 for -113 dBm to 31 for -51 dBm, or 99 if it is not known.
        rssi: u16,
        /// The class of the bit error rate, from 0 to 7, or 99 if it is not known.
        ber: u16,
    },
    /// `+IPD`. The sink has had the payload.
    Data {
        /// The connection, if the modem is set to have several.
        link: Option<u16>,
        /// Of the payload, in bytes.
        length: u16,
    },
    /// Any other line. The sink has had it, without its indent and its end.
    Unknown,
}

fn only(token: &[u8]) -> u8 {
    token.first().copied().unwrap_or_default()
}
