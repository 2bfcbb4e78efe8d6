% Copying files, and making, walking and removing trees of directories.

:- module(files_ex,
          [ copy_file/2, delete_directory_and_contents/1, delete_directory_contents/1,
            directory_member/3, make_directory_path/1
          ]).

%!  make_directory_path(+Directory)
%   Makes Directory, and any directories above it that are missing.
make_directory_path(Directory) :-
    (   exists_directory(Directory)
    ->  true
    ;   file_directory_name(Directory, Parent),
        make_directory_path(Parent),
        (   exists_directory(Directory)
        ->  true
        ;   make_directory(Directory)
        )
    ).

%!  copy_file(+From, +To)
%   Copies a file to another, or into a directory.
copy_file(From, To) :-
    (   exists_directory(To)
    ->  file_base_name(From, Name),
        directory_file_path(To, Name, Target)
    ;   Target = To
    ),
    (   same_file(From, Target)
    ->  permission_error(copy, file, From)
    ;   setup_call_cleanup(open(From, read, In, [type(binary)]),
                           setup_call_cleanup(open(Target, write, Out, [type(binary)]),
                                              copy_stream_data(In, Out),
                                              close(Out)),
                           close(In))
    ).

%!  directory_member(+Directory, -Path, +Options)
%   Path is in Directory, with the options recursive/1, extensions/1, matches/1, exclude/1 and hidden/1.
directory_member(Directory, Path, Options) :-
    entry(Directory, Name, Entry),
    \+ ( option(hidden(false), Options), sub_atom(Name, 0, _, _, '.') ),
    (   Path = Entry,
        forall(member(Option, Options), allows(Option, Name))
    ;   option(recursive(true), Options),
        '$is_plain_directory'(Entry),
        directory_member(Entry, Path, Options)
    ).

allows(extensions(Extensions), Name) :- !, file_name_extension(_, Extension, Name), memberchk(Extension, Extensions).
allows(matches(Pattern), Name) :- !, wildcard_match(Pattern, Name).
allows(exclude(Pattern), Name) :- !, \+ wildcard_match(Pattern, Name).
allows(Option, _) :-
    (   memberchk(Option, [recursive(_), hidden(_)])
    ->  true
    ;   domain_error(directory_member_option, Option)
    ).

entry(Directory, Name, Path) :-
    directory_files(Directory, Names),
    member(Name, Names),
    Name \== '.',
    Name \== '..',
    directory_file_path(Directory, Name, Path).

%!  delete_directory_and_contents(+Directory)
%   Removes a tree of directories. A symbolic link is removed, not followed.
delete_directory_and_contents(Directory) :-
    (   exists_directory(Directory),
        \+ '$is_plain_directory'(Directory)
    ->  delete_file(Directory)
    ;   delete_directory_contents(Directory),
        delete_directory(Directory)
    ).

%!  delete_directory_contents(+Directory)
%   Removes everything in Directory.
delete_directory_contents(Directory) :-
    forall(entry(Directory, _, Path),
           (   '$is_plain_directory'(Path)
           ->  delete_directory_and_contents(Path)
           ;   delete_file(Path)
           )).
