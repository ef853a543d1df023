/* One program message of SCPI and IEEE 488.2, for a power supply. Feed a `Stream`.

       *IDN?  *RST  *CLS  *OPC?  *ESE <mask>  *ESE?
       [SOURce:]VOLTage <volts>|MINimum|MAXimum|DEFault    [SOURce:]VOLTage?
       [SOURce:]CURRent <amperes>|MINimum|MAXimum|DEFault  [SOURce:]CURRent?
       MEASure:VOLTage?  MEASure:CURRent?
       OUTPut ON|OFF|<integer>  OUTPut?
       SYSTem:ERRor?
       DATA <block>

   A command runs once the `;` or the line's end after it has come. An error drops the rest of
   the line. */

%{
use lalr_rt::number;
%}

%error-type { &'static str }
%parse-param { instrument: &mut dyn Instrument }

%token <Decimal> DECIMAL /[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([Ee][+-]?[0-9]+)?/ { Decimal::new($bytes).ok_or(OUT_OF_RANGE)? }
%token <u32> NON_DECIMAL /#([Hh][0-9A-Fa-f]+|[Qq][0-7]+|[Bb][01]+)/ { non_decimal($bytes).ok_or(OUT_OF_RANGE)? }
/* The first digit says how many more there are. They count the bytes. */
%token <u32> BLOCK /#(1\d|2\d{2}|3\d{3}|4\d{4}|5\d{5}|6\d{6}|7\d{7}|8\d{8}|9\d{9})/ { $bytes.get(2..).and_then(number::decimal).ok_or(OUT_OF_RANGE)? }
/* No rule takes this. It keeps `VOLT2` from being read as `VOLT 2`. */
%token MNEMONIC /[A-Za-z][A-Za-z0-9_]*/
%token EOL /[\r\n]/
%skip /[ \t]/
%case-insensitive
%short-forms
%terminator EOL
%token-buffer 24

%type <Command> command root_command source_command measure_command system_command
%type <Command> common root source measure system
%type <Level> volts amperes limit
%type <i8> volt_suffix ampere_suffix
%type <u32> integer
%type <bool> boolean

%%

message : command EOL { instrument.execute($1) } ;
command : root_command | source_command | measure_command | system_command ;

/* After `;`, a header starts where the one before it ended, unless it begins with `:`. A common
   command moves nothing. So each node X of the tree has three symbols for the message so far:
   `in_X` wants one of the node's mnemonics, `X_command` ends with a command that has not yet
   run, and `after_X` ends with the `;` after that. */

in_root      : after_root | (after_root | after_source | after_measure | after_system) ':' ;
root_command : in_root root { $2 } | after_root common { $2 } ;
after_root   : %empty | root_command ';' { instrument.execute($1) } ;

in_source      : in_root "SOURce" ':' | after_source ;
source_command : in_source source { $2 } | after_source common { $2 } ;
after_source   : source_command ';' { instrument.execute($1) } ;

in_measure      : in_root "MEASure" ':' | after_measure ;
measure_command : in_measure measure { $2 } | after_measure common { $2 } ;
after_measure   : measure_command ';' { instrument.execute($1) } ;

in_system      : in_root "SYSTem" ':' | after_system ;
system_command : in_system system { $2 } | after_system common { $2 } ;
after_system   : system_command ';' { instrument.execute($1) } ;

common
    : "*IDN" '?'      { Command::Query(Query::Identity) }
    | "*OPC" '?'      { Command::Query(Query::OperationComplete) }
    | "*ESE" '?'      { Command::Query(Query::EventMask) }
    | "*ESE" integer  { Command::EventMask(u8::try_from($2).or(Err(OUT_OF_RANGE))?) }
    | "*RST"          { Command::Reset }
    | "*CLS"          { Command::ClearStatus }
    ;

root
    : source
    | "OUTPut" boolean  { Command::Output($2) }
    | "OUTPut" '?'      { Command::Query(Query::Output) }
    | "DATA" BLOCK %raw($2) { instrument.data($bytes) }  { Command::Data { length: $2 } }
    ;

source
    : "VOLTage" volts    { Command::Voltage($2) }
    | "VOLTage" '?'      { Command::Query(Query::Voltage) }
    | "CURRent" amperes  { Command::Current($2) }
    | "CURRent" '?'      { Command::Query(Query::Current) }
    ;

measure
    : "VOLTage" '?'  { Command::Query(Query::MeasuredVoltage) }
    | "CURRent" '?'  { Command::Query(Query::MeasuredCurrent) }
    ;

system : "ERRor" '?' { Command::Query(Query::NextError) } ;

volts   : limit | DECIMAL volt_suffix { Level::Micro($1.scaled($2).ok_or(OUT_OF_RANGE)?) } ;
amperes : limit | DECIMAL ampere_suffix { Level::Micro($1.scaled($2).ok_or(OUT_OF_RANGE)?) } ;
limit   : "MINimum" { Level::Minimum } | "MAXimum" { Level::Maximum } | "DEFault" { Level::Default } ;

/* The power of ten that gives millionths. */
volt_suffix   : "UV" { 0 } | "MV" { 3 } | "V"? { 6 } | "KV" { 9 } ;
ampere_suffix : "UA" { 0 } | "MA" { 3 } | "A"? { 6 } ;

integer : NON_DECIMAL | DECIMAL { $1.rounded().ok_or(OUT_OF_RANGE)? } ;
boolean : "ON" { true } | "OFF" { false } | integer { $1 != 0 } ;

%%

const OUT_OF_RANGE: &str = "data out of range";

/// What the parser drives.
pub trait Instrument {
    /// Runs a command.
    fn execute(&mut self, command: Command);
    /// Takes a piece of a block. [`Command::Data`] follows the last; if an error comes in its
    /// place, discard the pieces.
    fn data(&mut self, piece: &[u8]);
}

/// A unit of a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// `*RST`
    Reset,
    /// `*CLS`
    ClearStatus,
    /// `*ESE`
    EventMask(u8),
    /// `SOURce:VOLTage`
    Voltage(Level),
    /// `SOURce:CURRent`
    Current(Level),
    /// `OUTPut`
    Output(bool),
    /// `DATA`
    Data {
        /// How many bytes [`Instrument::data`] has had.
        length: u32,
    },
    /// A header that ends with `?`.
    Query(Query),
}

/// What a query asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    /// `*IDN?`
    Identity,
    /// `*OPC?`
    OperationComplete,
    /// `*ESE?`
    EventMask,
    /// `SOURce:VOLTage?`
    Voltage,
    /// `SOURce:CURRent?`
    Current,
    /// `OUTPut?`
    Output,
    /// `MEASure:VOLTage?`
    MeasuredVoltage,
    /// `MEASure:CURRent?`
    MeasuredCurrent,
    /// `SYSTem:ERRor?`
    NextError,
}

/// A voltage or current to set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Microvolts or microamperes, rounded towards zero.
    Micro(i32),
    /// `MINimum`
    Minimum,
    /// `MAXimum`
    Maximum,
    /// `DEFault`
    Default,
}

/// A number that is kept as text until its suffix says where the point goes.
#[derive(Clone, Copy, Debug)]
pub struct Decimal {
    mantissa: [u8; 24],
    length: u8,
    exponent: i8,
}

impl Decimal {
    fn new(token: &[u8]) -> Option<Self> {
        let mut decimal = Self { mantissa: [0; 24], length: 0, exponent: 0 };
        let mut rest = token;
        while let [byte, after @ ..] = rest {
            if byte.eq_ignore_ascii_case(&b'E') {
                return Some(Self { exponent: number::decimal(after)?, ..decimal });
            }
            *decimal.mantissa.get_mut(usize::from(decimal.length))? = *byte;
            (decimal.length, rest) = (decimal.length.wrapping_add(1), after);
        }
        Some(decimal)
    }

    /// The number times ten to the `power`, rounded towards zero.
    fn scaled(&self, power: i8) -> Option<i32> {
        let mantissa = self.mantissa.get(..self.length.into())?;
        let places = self.exponent.saturating_add(power);
        if places >= 0 {
            return number::fixed(mantissa, places.unsigned_abs());
        }
        // To divide, drop digits.
        let whole = mantissa.iter().take_while(|&&byte| byte != b'.').count();
        match mantissa.get(..whole.saturating_sub(places.unsigned_abs().into()))? {
            [] | [b'+' | b'-'] => Some(0),
            digits => number::decimal(digits),
        }
    }

    /// The nearest integer, which IEEE 488.2 asks for where a command takes one.
    fn rounded(&self) -> Option<u32> {
        let (whole, tenths) = (self.scaled(0)?, self.scaled(1)?);
        let is_up = u32::try_from(tenths.wrapping_sub(whole.wrapping_mul(10))).ok()? >= 5;
        u32::try_from(whole).ok()?.checked_add(is_up.into())
    }
}

fn non_decimal(token: &[u8]) -> Option<u32> {
    let [_, base, digits @ ..] = token else { return None };
    let bits = match base.to_ascii_uppercase() {
        b'B' => 1,
        b'Q' => 3,
        _ => 4,
    };
    digits.iter().try_fold(0_u32, |value, &digit| {
        (value <= u32::MAX >> bits).then_some(value << bits | number::hex::<u32>(&[digit])?)
    })
}
