% Fields of dates, days of the week and of the year, and reading ISO 8601 times.

:- module(date, [date_time_value/3, day_of_the_week/2, day_of_the_year/2, parse_time/2, parse_time/3]).

%!  date_time_value(?Key, +DateTime, ?Value)
%   Value is the field Key, as `year` or `time`, of a date/9 term.
date_time_value(Key, date(Year, Month, Day, Hour, Minute, Second, Offset, Zone, Saving), Value) :-
    Fields = [ year-Year, month-Month, day-Day, hour-Hour, minute-Minute, second-Second, utc_offset-Offset,
               time_zone-Zone, daylight_saving-Saving, date-date(Year, Month, Day), time-time(Hour, Minute, Second)
             ],
    (   nonvar(Key)
    ->  memberchk(Key-Value, Fields)
    ;   member(Key-Value, Fields)
    ),
    Value \== (-).

%!  day_of_the_week(+Date, -Day)
%   Day is 1 for a Monday, up to 7 for a Sunday.
day_of_the_week(date(Year, Month, Day), Weekday) :-
    days_since_1970(Year, Month, Day, Days),
    Weekday is (Days + 3) mod 7 + 1.

%!  day_of_the_year(+Date, -Day)
%   Day is 1 for the first of January.
day_of_the_year(date(Year, Month, Day), Number) :-
    days_since_1970(Year, Month, Day, Days),
    days_since_1970(Year, 1, 1, First),
    Number is Days - First + 1.

days_since_1970(Year, Month, Day, Days) :-
    date_time_stamp(date(Year, Month, Day, 0, 0, 0, 0, -, -), Stamp),
    Days is round(Stamp / 86400).

%!  parse_time(+Text, -Stamp)
%!  parse_time(+Text, ?Format, -Stamp)
%   Stamp is the time that Text gives as a calendar date in the Format `iso_8601`.
parse_time(Text, Stamp) :-
    parse_time(Text, _, Stamp).

parse_time(Text, iso_8601, Stamp) :-
    string_codes(Text, Codes),
    once(date_time(Date, Codes, [])),
    date_time_stamp(Date, Stamp).

date_time(date(Year, Month, Day, Hour, Minute, Second, Offset, _, _)) -->
    field(`0000`, Year), mark(0'-), field(`00`, Month), mark(0'-), field(`00`, Day),
    (   ( `T` ; ` ` )
    ->  field(`00`, Hour), later_field(Minute), later_field(Whole), fraction(Part), zone(Offset),
        { Second is Whole + Part }
    ;   { Hour = 0, Minute = 0, Second = 0, Offset = 0 }
    ).

field(Width, Value) -->
    { same_length(Width, Digits) },
    sequence(digit, Digits),
    { number_codes(Value, Digits) }.

later_field(Value) --> mark(0':), field(`00`, Value), !.
later_field(0) --> [].

mark(Code) --> [Code], !.
mark(_) --> [].

fraction(Part) --> `.`, digits([First|Rest]), !, { number_codes(Part, [0'0, 0'., First|Rest]) }.
fraction(0) --> [].

% An offset is in seconds west of Greenwich. Without one, the time is local.
zone(0) --> `Z`, !.
zone(Offset) -->
    ( `+`, { Sign = -1 } ; `-`, { Sign = 1 } ),
    !,
    field(`00`, Hours),
    later_field(Minutes),
    { Offset is Sign * (Hours * 3600 + Minutes * 60) }.
zone(_) --> [].
