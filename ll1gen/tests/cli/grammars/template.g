%token TEXT = r"[^{]+";
%token "{" %push code;

%mode code {
    %skip r" +";
    %token NAME = r"[a-z]+";
    %token RAW = "<<" .. ">>";
    %token "if";
    %token "}" %pop;
}

pub page = (TEXT | "{" "if"? NAME (NAME | RAW) "}")*;
