/* Keywords alone, with no name that could take a wrong word. */
%%
c : "reboot" | "reset" | "status" ;
