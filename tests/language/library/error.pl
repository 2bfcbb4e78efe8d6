% library(error).

test(type_error_raises, type_error(t,c), error(type_error(t,c))).
test(domain_error_raises, domain_error(d,c), error(domain_error(d,c))).
test(existence_error_raises, existence_error(k,c), error(existence_error(k,c))).
test(existence_error_names_a_place, existence_error(k,c,p), error(existence_error(k,c,p))).
test(permission_error_raises, permission_error(a,k,c), error(permission_error(a,k,c))).
test(instantiation_error_raises, instantiation_error(_), error(instantiation_error)).
test(uninstantiation_error_raises, uninstantiation_error(c), error(uninstantiation_error(c))).
test(representation_error_raises, representation_error(l), error(representation_error(l))).
test(resource_error_raises, resource_error(r), error(resource_error(r))).
test(syntax_error_raises, syntax_error(m), error(syntax_error(m))).
test(must_be_accepts_a_member_of_the_type, must_be(list(nonneg),[0,1]), true).
test(must_be_wants_a_bound_term, must_be(integer,_), error(instantiation_error)).
test(must_be_names_the_type, must_be(positive_integer,0), error(type_error(positive_integer,0))).
test(must_be_checks_a_range, must_be(between(1,3),4), error(type_error(between(1,3),4))).
test(must_be_checks_elements, must_be(list(atom),[a,1]), error(type_error(atom,1))).
test(must_be_checks_alternatives, must_be(oneof([a,b]),c), error(type_error(oneof([a,b]),c))).
test(must_be_rejects_an_unknown_type, must_be(colour,red), error(existence_error(type,colour))).
test(is_of_type_fails_quietly, is_of_type(boolean,yes), fail).
test(current_type_gives_a_test, (current_type(nonneg,3,_)->true), true).
