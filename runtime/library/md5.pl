% The MD5 digest.

:- module(md5, [md5_hash/3]).

%!  md5_hash(+Text, -Hash, +Options)
%   Hash is an atom of 32 hex digits. The option encoding/1 is `utf8` or `octet`.
md5_hash(Text, Hash, Options) :-
    (   Options == []
    ->  Encoding = utf8
    ;   option(encoding(Encoding), Options, utf8)
    ),
    '$md5'(Text, Encoding, Hash).
