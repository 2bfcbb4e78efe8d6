% library(utf8), library(base64) and library(md5).

:- use_module(library(utf8)).
:- use_module(library(base64)).

test(utf8_has_up_to_four_bytes, phrase(utf8_codes([0x7f,0x80,0x7ff,0x800,0xffff,0x10000]),B),
     all(B, [[127,194,128,223,191,224,160,128,239,191,191,240,144,128,128]])).
test(utf8_decodes, phrase(utf8_codes(C),[97,195,169,226,130,172,240,144,128,128]), all(C, [[97,233,8364,65536]])).
test(string_bytes_decodes, string_bytes(S,[195,169],utf8), all(S, ["\xe9\"])).
test(a_byte_has_a_limit, string_bytes("\x100\",_,iso_latin_1), error(representation_error(encoding))).
test(base64_pads, maplist(base64,['',a,ab,abc],L), all(L, [['','YQ==','YWI=','YWJj']])).
test(base64_decodes, maplist(base64,L,['YQ==','YWI=','YT8+']), all(L, [[a,ab,'a?>']])).
test(base64url_has_other_digits, base64url('a?>',X), all(X, ['YT8-'])).
test(md5_of_nothing, md5_hash("",H,[]), all(H, [d41d8cd98f00b204e9800998ecf8427e])).
test(md5_is_of_utf8, md5_hash("\xe9\",H,[]), all(H, ['66ddcd97cfdeabb2f6fb8a999b4bc76f'])).
test(md5_of_octets, md5_hash([233],H,[encoding(octet)]), all(H, ['3406877694691ddd1dfb0aca54681407'])).
test(md5_of_several_blocks, (format(atom(A),'~*c',[120,0'a]),md5_hash(A,H,[])), all(H, ['5f61c0ccad4cac44c75ff505e1f1e537'])).
