% A mortgage as a relation, which library(clpr) runs in any direction.
%
%     orlog solve examples/mortgage.pl -g 'mortgage(100000, 180, 0.01, 0, Payment)'
%     orlog solve examples/mortgage.pl -g 'mortgage(100000, Months, 0.01, 0, 1400)' --first
%     orlog solve examples/mortgage.pl -g 'mortgage(Principal, 180, 0.01, Balance, Payment)'

:- use_module(library(clpr)).

%!  mortgage(?Principal, ?Months, ?Rate, ?Balance, ?Payment)
%   Balance is what is still owed after Months, at a monthly Rate. The last period may be part of a month.
mortgage(Principal, Months, Rate, Balance, Payment) :-
    { Months > 0,
      Months =< 1,
      Balance = Principal * (1 + Months * Rate) - Months * Payment
    }.
mortgage(Principal, Months, Rate, Balance, Payment) :-
    { Months > 1,
      Debt = Principal * (1 + Rate) - Payment,
      Left = Months - 1
    },
    mortgage(Debt, Left, Rate, Balance, Payment).
