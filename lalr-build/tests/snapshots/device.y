/* A lexer, a stream, a parameter and errors. */
%code {
    pub struct Device {
        pub level: u8,
    }

    const HELP: &str = "set <level>
  sets the level";
}
%error-type { () }
%parse-param { device: &mut Device }
%token <u8> LEVEL /[0-9]+/ { lalr_rt::number::decimal($bytes).ok_or(())? }
%skip / +/
%sync '\n'
%type <&'static str> command
%%
command
    : "help" '\n'       { HELP }
    | "set" LEVEL '\n'  {
        if $2 > 100 {
            return Err(());
        }
        device.level = $2;
        "ok"
    }
    ;
