/* Four commands with numbers and names, one to a line. */
%code {
    use lalr_rt::number;

    /// A hash of the name, by which the device finds its setting.
    pub type Name = u32;

    pub enum Command {
        Stop,
        Set(Name, u32),
        Get(Name),
        Wait(u32),
    }

    fn name(text: &[u8]) -> Name {
        text.iter().fold(0, |hash, &byte| hash.wrapping_mul(31).wrapping_add(byte.into()))
    }
}

%token <u32> NUMBER /[0-9]+/ { number::decimal($bytes).unwrap_or(u32::MAX) }
%token <Name> NAME /[A-Za-z][A-Za-z0-9_]*/ { name($bytes) }
%token EOL /[\r\n]/
%skip /[ \t]+/
%case-insensitive
%terminator EOL

%type <Command> line command

%%

line: command EOL ;

command
    : "stop"            { Command::Stop }
    | "set" NAME NUMBER { Command::Set($2, $3) }
    | "get" NAME        { Command::Get($2) }
    | "wait" NUMBER     { Command::Wait($2) }
    ;
