%parse-param { taken: u8 }
%local { sum: u8 }
%local { sum = 0 }
%local { a: u8 = 0, b: u8 = 1 }
%local { taken: u8 = 0 }
%local sum: u8 = 0
%%
s : 'x' ;
