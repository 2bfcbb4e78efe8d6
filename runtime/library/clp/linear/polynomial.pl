% Expressions as polynomials, and the non-linear equations that can be solved for their one unknown part.
%
% A polynomial is Constant+Terms. The key of a term is a variable, or product(Factors), where Factors is
% a sorted list of Base-Power. A base is a variable, or a function whose value is not known yet.

:- module('$clp_polynomial', [polynomial/3, is_linear/1, isolated/4]).

:- use_module(numbers).

% Fails if the expression divides by zero.
polynomial(Domain, Expression, Constant+Terms) :-
    number_in(Domain, 1, One),
    parts(Expression, Domain, One, Constant, Parts, []),
    collected(Parts, Terms).

is_linear([]).
is_linear([Key-_|Terms]) :-
    var(Key),
    is_linear(Terms).

% Sign is the domain's 1 or -1. Constants are added in the order that is/2 would add them.
parts(X, Domain, Sign, Constant, Terms, Tail) :-
    (   var(X)
    ->  Constant = 0,
        Terms = [X-Sign|Tail]
    ;   number(X)
    ->  number_in(Domain, X, Number),
        Constant is Sign * Number,
        Terms = Tail
    ;   X = A + B
    ->  parts(A, Domain, Sign, Left, Terms, Middle),
        parts(B, Domain, Sign, Right, Middle, Tail),
        sum(Left, Right, Constant)
    ;   X = A - B
    ->  parts(A, Domain, Sign, Left, Terms, Middle),
        Opposite is -Sign,
        parts(B, Domain, Opposite, Right, Middle, Tail),
        sum(Left, Right, Constant)
    ;   X = -A
    ->  Opposite is -Sign,
        parts(A, Domain, Opposite, Constant, Terms, Tail)
    ;   X = +A
    ->  parts(A, Domain, Sign, Constant, Terms, Tail)
    ;   operation(X, Domain, Offset+Own),
        Constant is Sign * Offset,
        scaled(Own, Sign, Terms, Tail)
    ).

operation(A * B, Domain, Product) :-
    !,
    polynomial(Domain, A, P),
    polynomial(Domain, B, Q),
    product(P, Q, Product).
operation(A / B, Domain, Quotient) :-
    !,
    polynomial(Domain, A, P),
    polynomial(Domain, B, Q),
    power(Q, B, -1, Domain, Inverse),
    product(P, Inverse, Quotient).
operation(Power, Domain, Result) :-
    is_power(Power, A, B),
    !,
    polynomial(Domain, A, P),
    polynomial(Domain, B, Q),
    (   Q = Exponent+[],
        Exponent =:= truncate(Exponent)
    ->  Whole is truncate(Exponent),
        power(P, A, Whole, Domain, Result)
    ;   applied(**, [P, Q], [A, B], Domain, Result)
    ).
operation(#(Name), clpr, Value+[]) :-
    atom(Name),
    named_constant(Name, Value),
    !.
operation(Function, Domain, Result) :-
    is_function(Function),
    !,
    Function =.. [Name|Arguments],
    maplist(polynomial(Domain), Arguments, Polynomials),
    applied(Name, Polynomials, Arguments, Domain, Result).
operation(Other, Domain, _) :-
    atom_concat(Domain, '_expression', Type),
    type_error(Type, Other).

is_power(A ^ B, A, B).
is_power(pow(A, B), A, B).
is_power(exp(A, B), A, B).

is_function(abs(_)).
is_function(sin(_)).
is_function(cos(_)).
is_function(tan(_)).
is_function(min(_, _)).
is_function(max(_, _)).

% As short as SWI-Prolog's.
named_constant(pi, 3.14159265).
named_constant(p, 3.14159265).
named_constant(e, 2.71828182).
named_constant(zero, 1.0e-10).

applied(Name, Polynomials, Expressions, Domain, Result) :-
    maplist(argument, Polynomials, Expressions, Arguments),
    Function =.. [Name|Arguments],
    (   maplist(number, Arguments)
    ->  Value is Function,
        number_in(Domain, Value, Constant),
        Result = Constant+[]
    ;   unknown(Function, 1, Domain, Result)
    ).

argument(Constant+Terms, Expression, Argument) :-
    (   Terms == []
    ->  Argument = Constant
    ;   Argument = Expression
    ).

unknown(Base, Power, Domain, 0+[product([Base-Power])-One]) :-
    number_in(Domain, 1, One).

product(A+As, B+Bs, Constant+Terms) :-
    Product is A * B,
    (   As == []
    ->  Constant = Product,
        scaled(Bs, A, Terms)
    ;   Bs == []
    ->  Constant = Product,
        scaled(As, B, Terms)
    ;   scaled(As, B, Parts, Middle),
        scaled(Bs, A, Middle, Crossed),
        foldl(times_each(Bs), As, Product-Crossed, Constant-[]),
        collected(Parts, Terms)
    ).

times_each(Terms, Term, Sum0, Sum) :-
    foldl(times(Term), Terms, Sum0, Sum).

times(Key1-A, Key2-B, Constant0-Terms, Constant-Tail) :-
    Coefficient is A * B,
    factors(Key1, Factors1),
    factors(Key2, Factors2),
    append(Factors1, Factors2, Both),
    collected(Both, Factors),
    (   Factors == []
    ->  sum(Constant0, Coefficient, Constant),
        Terms = Tail
    ;   key(Factors, Key),
        Constant = Constant0,
        Terms = [Key-Coefficient|Tail]
    ).

factors(Key, Factors) :-
    (   var(Key)
    ->  Factors = [Key-1]
    ;   Key = product(Factors)
    ).

key(Factors, Key) :-
    (   Factors = [Base-1],
        var(Base)
    ->  Key = Base
    ;   Key = product(Factors)
    ).

% Raises the polynomial of Expression to an integer. A high power of a sum is not multiplied out.
power(Constant+Terms, Expression, N, Domain, Result) :-
    (   Terms == []
    ->  raised(Constant, N, Domain, Value),
        Result = Value+[]
    ;   N =:= 0
    ->  number_in(Domain, 1, One),
        Result = One+[]
    ;   Constant =:= 0,
        Terms = [Key-A]
    ->  raised(A, N, Domain, Coefficient),
        factors(Key, Factors),
        scaled(Factors, N, Raised),
        key(Raised, Power),
        Result = 0+[Power-Coefficient]
    ;   between(1, 8, N)
    ->  Others is N - 1,
        length(Copies, Others),
        maplist(=(Constant+Terms), Copies),
        foldl(product, Copies, Constant+Terms, Result)
    ;   unknown(sum(Expression), N, Domain, Result)
    ).

raised(Number, N, Domain, Value) :-
    number_in(Domain, Number, Base),
    (   N >= 0
    ->  Value is Base ^ N
    ;   Base =\= 0,
        Divisor is Base ^ (-N),
        quotient(1, Divisor, Value)
    ).

% The polynomial is zero where Expression has one of Values. Fails if it is not of a form that tells.
isolated(Constant+[product([Base-Power])-A], Domain, Expression, Values) :-
    Negated is -Constant,
    quotient(Negated, A, Value),
    (   var(Base)
    ->  Expression = Base,
        roots(Value, Power, Domain, Values)
    ;   Power =:= 1,
        inverse(Base, Value, Expression, Inverse),
        Number is Inverse,
        Values = [Number]
    ).

% A root is seldom rational, so clpq takes none.
roots(Value, Power, Domain, Roots) :-
    (   Value =:= 0
    ->  ( Power > 0 -> Roots = [0] ; Roots = [] )
    ;   Power < 0
    ->  quotient(1, Value, Inverse),
        Opposite is -Power,
        roots(Inverse, Opposite, Domain, Roots)
    ;   Power =:= 1
    ->  Roots = [Value]
    ;   Domain == clpr,
        Root is abs(Value) ** (1.0 / Power),
        Negative is -Root,
        (   Power mod 2 =:= 0
        ->  ( Value > 0 -> Roots = [Root, Negative] ; Roots = [] )
        ;   ( Value > 0 -> Roots = [Root] ; Roots = [Negative] )
        )
    ).

inverse(sin(X), Value, X, asin(Value)).
inverse(cos(X), Value, X, acos(Value)).
inverse(tan(X), Value, X, atan(Value)).
inverse(Base ** Exponent, Value, X, Inverse) :-
    Value > 0,
    (   number(Base)
    ->  Base > 0,
        Base =\= 1,
        X = Exponent,
        Inverse = log(Value) / log(Base)
    ;   number(Exponent),
        X = Base,
        Inverse = Value ** (1.0 / Exponent)
    ).
