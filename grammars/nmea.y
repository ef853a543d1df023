/* One sentence of NMEA 0183, versions 2.0 to 4.11: GGA, RMC and GSV. Of any other, only the
   checksum is checked. Gather lines with `lalr_rt::LineBuffer`. An empty field is `None`. */

%{
use lalr_rt::number;
%}

%error-type { &'static str }

/* A proprietary sentence may look like another: `$PGRMC` is not RMC. */
%token <[u8; 2]> TALKER /[$!][A-OQ-Z][A-Z0-9]/ { talker($bytes) }
%token <[u8; 2]> PROPRIETARY /\$P[A-Z]/ { talker($bytes) }
%token <&'input [u8]> NUMBER /-?[0-9]+(\.[0-9]*)?/
%token <u8> LETTER /[A-Z]/ { $bytes.first().copied().unwrap_or_default() }
%token <&'input [u8]> CHECKSUM /\*[0-9A-Fa-f]{2}/
%token OTHER /[ -~&&[^$!*]]+/
%catch-all OTHER

%type <Sentence> line sentence
%type <Data> data
%type <Gsv> gsv
%type <Option<Time>> time
%type <Option<Date>> date
%type <Option<Position>> position
%type <Option<u16>> count
%type <Option<i16>> elevation
%type <Option<u32>> amount
%type <Option<i32>> metres signed variation
%type <Option<u8>> letter
%type <(Option<u8>, Option<u8>)> modes
%type <i32> latitude longitude
%type <bool> is_valid is_south is_west

%%

line
    : sentence CHECKSUM '\r'? '\n'? {
          let covered = $input.get(1..@2.start).unwrap_or_default();
          let sum = covered.iter().fold(0, |sum, byte| sum ^ byte);
          if $2.get(1..).and_then(number::hex) != Some(sum) {
              return Err("wrong checksum");
          }
          $1
      }
    ;

sentence
    : TALKER data        { Sentence { talker: $1, data: $2 } }
    | PROPRIETARY OTHER  { Sentence { talker: $1, data: Data::Other } }
    ;

data
    : "GGA" time position count[quality] count[satellites] amount[hdop] metres[altitude]
      metres[geoid] amount[age] count[station] {
          Data::Gga(Gga {
              time: $time,
              position: $position,
              quality: $quality,
              satellites: $satellites,
              hdop: $hdop,
              altitude: $altitude,
              geoid_separation: $geoid,
              correction_age: $age,
              station: $station,
          })
      }
    | "RMC" time is_valid position amount[speed] amount[course] date variation modes {
          let (mode, status) = $modes;
          Data::Rmc(Rmc {
              time: $time,
              is_valid: $is_valid,
              position: $position,
              speed: $speed,
              course: $course,
              date: $date,
              variation: $variation,
              mode,
              status,
          })
      }
    | gsv             { Data::Gsv($1) }
    | gsv ','         { Data::Gsv($1) }
    | gsv ',' NUMBER  { Data::Gsv(Gsv { signal: Some(number::hex($3).ok_or(BAD_NUMBER)?), ..$1 }) }
    | gsv ',' LETTER  { Data::Gsv(Gsv { signal: Some(number::hex(&[$3]).ok_or(BAD_NUMBER)?), ..$1 }) }
    | OTHER           { Data::Other }
    ;

gsv
    : "GSV" count[parts] count[part] count[in_view] {
          Gsv { parts: $parts, part: $part, in_view: $in_view, satellites: [None; 4], signal: None }
      }
    | gsv ',' NUMBER[id] elevation count[azimuth] count[snr] {
          let mut gsv = $1;
          let free = gsv.satellites.iter_mut().find(|slot| slot.is_none());
          *free.ok_or("more than four satellites")? = Some(Satellite {
              id: number::decimal($id).ok_or(BAD_NUMBER)?,
              elevation: $elevation,
              azimuth: $azimuth,
              snr: $snr,
          });
          gsv
      }
    /* Some receivers fill the last part with empty fields. */
    | gsv ',' ',' ',' ','
    ;

/* Each field begins with its comma. */

time      : ',' { None } | ',' NUMBER { Some(Time::read($2).ok_or("no such time")?) } ;
date      : ',' { None } | ',' NUMBER { Some(Date::read($2).ok_or("no such date")?) } ;
count     : ',' { None } | ',' NUMBER { Some(number::decimal($2).ok_or(BAD_NUMBER)?) } ;
elevation : ',' { None } | ',' NUMBER { Some(number::decimal($2).ok_or(BAD_NUMBER)?) } ;
amount    : ',' { None } | ',' NUMBER { Some(number::fixed($2, 3).ok_or(BAD_NUMBER)?) } ;
signed    : ',' { None } | ',' NUMBER { Some(number::fixed($2, 3).ok_or(BAD_NUMBER)?) } ;
letter    : ',' { None } | ',' LETTER { Some($2) } ;

is_valid : ',' 'V' { false } | ',' 'A' { true } ;
is_south : ',' 'N' { false } | ',' 'S' { true } ;
is_west  : ',' 'E' { false } | ',' 'W' { true } ;

metres    : signed ',' 'M'? { $1 } ;
latitude  : ',' NUMBER is_south { negated(angle($2, 2, 90).ok_or("no such latitude")?, $3) } ;
longitude : ',' NUMBER is_west { negated(angle($2, 3, 180).ok_or("no such longitude")?, $3) } ;

/* With no fix, a receiver may still send the hemispheres. */
position
    : latitude longitude                         { Some(Position { latitude: $1, longitude: $2 }) }
    | ',' ',' ('N' | 'S')? ',' ',' ('E' | 'W')?  { None }
    ;

variation
    : signed is_west  { $1.map(|degrees| negated(degrees, $2)) }
    | signed ','      { if $1.is_some_and(|degrees| degrees != 0) { return Err("no direction"); } $1 }
    ;

modes
    : %empty         { (None, None) }
    | letter         { ($1, None) }
    | letter letter  { ($1, $2) }
    ;

%%

const BAD_NUMBER: &str = "number out of range";

/// A sentence whose checksum is right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sentence {
    /// The first two letters, such as `GP` for GPS.
    pub talker: [u8; 2],
    /// The rest.
    pub data: Data,
}

/// What a sentence says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Data {
    /// A fix.
    Gga(Gga),
    /// The recommended minimum.
    Rmc(Rmc),
    /// Satellites in view.
    Gsv(Gsv),
    /// A kind of sentence that the grammar does not know.
    Other,
}

/// A fix, with its height and quality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gga {
    /// When it was taken.
    pub time: Option<Time>,
    /// Where it was taken.
    pub position: Option<Position>,
    /// 0 is no fix, 1 a plain one, 2 differential, 4 and 5 RTK, 6 dead reckoning.
    pub quality: Option<u16>,
    /// How many are in use.
    pub satellites: Option<u16>,
    /// The horizontal dilution of precision, in thousandths.
    pub hdop: Option<u32>,
    /// Millimetres above mean sea level.
    pub altitude: Option<i32>,
    /// Millimetres from the WGS 84 ellipsoid up to mean sea level.
    pub geoid_separation: Option<i32>,
    /// Milliseconds since the last differential correction.
    pub correction_age: Option<u32>,
    /// The station that sent that correction.
    pub station: Option<u16>,
}

/// A fix, with its date and velocity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rmc {
    /// When it was taken.
    pub time: Option<Time>,
    /// Whether the receiver trusts it.
    pub is_valid: bool,
    /// Where it was taken.
    pub position: Option<Position>,
    /// Over ground, in thousandths of a knot.
    pub speed: Option<u32>,
    /// From true north, in thousandths of a degree.
    pub course: Option<u32>,
    /// The day in UTC.
    pub date: Option<Date>,
    /// Of the compass, in thousandths of a degree to the east.
    pub variation: Option<i32>,
    /// Since version 2.3: `A` for autonomous, `D` for differential, `N` for no fix, and others.
    pub mode: Option<u8>,
    /// Since version 4.1: the letter of the navigational status.
    pub status: Option<u8>,
}

/// One part of the list of satellites in view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gsv {
    /// How many sentences the list takes.
    pub parts: Option<u16>,
    /// Which of them this is, from 1.
    pub part: Option<u16>,
    /// How many satellites the whole list has.
    pub in_view: Option<u16>,
    /// Those of this part.
    pub satellites: [Option<Satellite>; 4],
    /// Since version 4.1: which of the satellites' signals this is about.
    pub signal: Option<u8>,
}

/// A satellite in view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Satellite {
    /// Its number.
    pub id: u16,
    /// Degrees above the horizon.
    pub elevation: Option<i16>,
    /// Degrees from true north.
    pub azimuth: Option<u16>,
    /// In dB-Hz, if it is being tracked.
    pub snr: Option<u16>,
}

/// A place, in units of 0.00001 minutes of arc, which takes no division.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// North is positive.
    pub latitude: i32,
    /// East is positive.
    pub longitude: i32,
}

impl Position {
    /// The units in a degree.
    pub const DEGREE: i32 = 6_000_000;
}

/// A time of day in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time {
    /// 0 to 23.
    pub hour: u8,
    /// 0 to 59.
    pub minute: u8,
    /// Of the minute: below 60,000, except in a leap second.
    pub millisecond: u16,
}

impl Time {
    fn read(field: &[u8]) -> Option<Self> {
        let (hour, rest) = leading(field, 2, 23)?;
        let (minute, seconds) = leading(rest, 2, 59)?;
        let millisecond = u16::try_from(sixtieths(seconds, 3)?).ok()?;
        (millisecond < 61_000).then_some(Self { hour, minute, millisecond })
    }
}

/// A date, which is not checked against the length of its month.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    /// 1 to 31.
    pub day: u8,
    /// 1 to 12.
    pub month: u8,
    /// The last two digits.
    pub year: u8,
}

impl Date {
    fn read(field: &[u8]) -> Option<Self> {
        let (day, rest) = leading(field, 2, 31)?;
        let (month, rest) = leading(rest, 2, 12)?;
        let (year, rest) = leading(rest, 2, 99)?;
        (day > 0 && month > 0 && rest.is_empty()).then_some(Self { day, month, year })
    }
}

fn talker(token: &[u8]) -> [u8; 2] {
    token.last_chunk().copied().unwrap_or_default()
}

/// Takes a number of `width` digits, and up to `most`, off the front.
fn leading(field: &[u8], width: usize, most: u8) -> Option<(u8, &[u8])> {
    let (digits, rest) = field.split_at_checked(width)?;
    Some((number::decimal(digits).filter(|&value| value <= most)?, rest))
}

/// Minutes or seconds: just two digits, and perhaps a fraction.
fn sixtieths(field: &[u8], places: u8) -> Option<i32> {
    let is_two_digits = matches!(field, [_, b'0'..=b'9'] | [_, b'0'..=b'9', b'.', ..]);
    number::fixed(field, places).filter(|_| is_two_digits)
}

/// Degrees of `width` digits, and then minutes.
fn angle(field: &[u8], width: usize, most: u8) -> Option<i32> {
    let (degrees, minutes) = leading(field, width, most)?;
    let minutes = sixtieths(minutes, 5)?;
    let is_in_range = minutes < Position::DEGREE && (degrees < most || minutes == 0);
    is_in_range.then(|| i32::from(degrees).wrapping_mul(Position::DEGREE).wrapping_add(minutes))
}

fn negated(value: i32, is_negated: bool) -> i32 {
    if is_negated { value.wrapping_neg() } else { value }
}
