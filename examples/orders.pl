% A join over two CSV files: what each customer has spent. The orders are as a
% spreadsheet saves them, with a title, semicolons and decimal commas.
%
%     orlog solve examples/orders.pl -g 'spent(Name, City, Total)' --format csv \
%         --facts customer=examples/data/customers.csv \
%         --facts 'order(customer, price)=examples/data/orders.csv'

%!  spent(-Name, -City, -Total)
%   A customer who has ordered something, and the sum of the prices.
spent(Name, City, Total) :-
    customer(Id, Name, City),
    findall(Price, order(Id, Price), Prices),
    Prices \== [],
    sum_list(Prices, Total).
