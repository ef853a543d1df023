// Variables that every kind of block sees, and that are new for each sentence.
%local { sum: u8 = 1 } {
    log: Vec<String> = // None yet.
        Vec::new()
}
%parse-param { seen: &mut Vec<u8> }
%token <u8> DIGIT /[0-9]/ { *sum += 10; $bytes[0] - b'0' }
%sync ';'
%on-error { seen.push(*sum); }
%inline item
%type <(u8, Vec<String>)> line
%%
line : item* { *sum += 100; } ';' { (*sum, std::mem::take(log)) } ;
item : DIGIT { *sum += $1; log.push(format!("{sum}")); }
     | '#' %raw(*sum) { log.push(format!("{:?}", $bytes)); }
     ;
