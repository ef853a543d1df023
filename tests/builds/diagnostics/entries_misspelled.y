%entries parse stream
%entries Parser
%%
s : 'a' ;
