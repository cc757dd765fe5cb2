%token IF ELSE ID
%expect 1
%%
stmt: IF stmt | IF stmt ELSE stmt | ID { first(); } ';' | ID ';' ';' ;
