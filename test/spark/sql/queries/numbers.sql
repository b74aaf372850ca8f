select abs(i), sign(i), signum(i), negative(i), positive(i), mod(i, 4), pmod(i, 4), pmod(i, -4) from ints
select abs(d), ceil(d), ceiling(d), floor(d), rint(d), sign(d), pmod(d, 2) from reals
select abs(d), sign(d), round(d, 1), sqrt(d), ln(d), exp(d), sin(d), asin(d) from odd
select round(d), round(d, 2), round(d, -2), round(d, 6) from reals
select bround(d), bround(d, 2), bround(d, -1) from reals
select round(i), round(i, -1), round(i, 2), bround(i, -1), ceil(i), floor(i) from ints
select round(rate), round(rate, 1), round(rate, 5), round(rate, -1), ceil(rate), floor(rate), abs(rate), bround(rate, 1) from staff
select round(bytes / 1024, 1), round(bytes), abs(bytes), floor(bytes), sqrt(status) from log
select round(x, 2) from values 0.285D, 1.115D, 2.675D, 0.125D, -0.005D, 1e-20, 123456789012345.678D t(x)
select sqrt(d), cbrt(d), ln(d), log(d), log10(d), log2(d), log1p(d), log(2, d) from reals
select exp(i), expm1(i), pow(i, 2), power(2, i), pow(i, 0.5), pow(0, i), hypot(i, 4) from ints
select sin(i), cos(i), tan(i), asin(i), acos(i), atan(i), atan2(i, 2) from ints
select sinh(i), cosh(i), tanh(i), degrees(i), radians(i), pi(), e() from ints
select factorial(i), shiftleft(i, 3), shiftright(i, 1), shiftleft(i, 31), shiftleft(1L, i), bit_count(i) from ints
select ceil(1e300)
select floor(double('NaN'))
select array_contains(array(1), null)
select abs(-2147483648)
select pmod(1, 0)
select width_bucket(i, 0, 10, 5), width_bucket(i, 10, 0, 5), width_bucket(i, 1, 1, 5) from ints
select count(*), count(1), count(pay), count(distinct pay), count(distinct team, pay), count(null), count_if(pay > 100) from staff
select sum(pay), sum(score), sum(rate), sum(distinct pay), avg(pay), mean(score), avg(rate), avg(distinct pay) from staff
select min(name), max(name), min(score), max(rate), min_by(name, score), max_by(name, score), max_by(pay, -score) from staff
select sum(9223372036854775807) from staff
select sum(name) from staff
select sum(d), avg(d), max(d), min(d) from odd
select team, stddev(pay), stddev_samp(score), stddev_pop(pay), std(pay), variance(pay), var_samp(score), var_pop(pay) from staff group by team
select covar_pop(pay, score), covar_samp(pay, score), corr(pay, score) from staff
select team, covar_pop(id, score), covar_samp(id, score), corr(id, score) from staff where team = 'ops' or id = 4 group by team
select median(pay), percentile(pay, 0.3), percentile(score, array(0.25, 0.75)), median(rate) from staff
select percentile_approx(pay, 0.5), approx_percentile(id, array(0, 0.5, 0.9, 1)), percentile_approx(score, 0.95, 10000) from staff
select median(pay), percentile(pay, 0.5), count_if(pay > 1), bool_or(pay > 1), stddev(pay), collect_set(pay), first(pay) from staff where id > 9
select team, bool_and(pay > 100), bool_or(pay > 100), every(pay > 0), some(pay > 0), any(pay > 0) from staff group by team
select bit_and(pay), bit_or(pay), bit_xor(pay) from staff
select team, sort_array(collect_list(pay)), sort_array(collect_set(pay)), sort_array(array_agg(name)) from staff group by team
select first(pay), last(pay), first(pay, true), any_value(pay), first_value(name), last_value(name) from staff where id = 4
select size(a), cardinality(a), array_size(a), array_contains(a, 2), array_contains(a, 9), array_position(a, 2) from lists
select sort_array(a), sort_array(a, false), array_sort(a) s, reverse(a), array_distinct(a), array_compact(a) c from lists
select array_max(a), array_min(words), array_join(words, '-'), array_join(words, '-', '?') from lists
select try_element_at(a, 1), try_element_at(a, -1), try_element_at(a, 9), get(a, 0), get(a, -1), get(a, 9) from lists
select element_at(a, 2), element_at(a, -3) from lists where id <> 2
select element_at(a, 1) from lists
select element_at(array(1), 0)
select slice(a, 2, 2), slice(a, -2, 5), slice(a, 9, 1), slice(a, -9, 2), slice(a, 1, 0) from lists
select slice(array(1), 0, 1)
select array_union(a, array(1, 9, null)), array_intersect(a, array(2, null)), array_except(a, array(2)), arrays_overlap(a, array(1)), arrays_overlap(a, array(7, null)) from lists
select concat(a, array(7)), array_append(a, 7), array_prepend(a, null) p, array_remove(a, 2), flatten(array(a, array(0))), a || a from lists
select array(), array(1, 2.5), array('a', null), array_repeat('x', 2), array_repeat(null, -1), array_repeat(1, null)
select sequence(1, 4), sequence(3, 1), sequence(0, 10, 5), sequence(1, null), sequence(1L, 1L)
select sequence(1, 3, -1)
select transform(a, x -> x * id) t, transform(a, (x, i) -> x + i) u, filter(a, x -> x > 1) f, filter(words, (w, i) -> i > 0) g from lists
select exists(a, x -> x > 4) e, exists(a, x -> x > 9) n, forall(a, x -> x > 0) f from lists
select transform(a, x -> x + 1) from lists
select map('a', 1, 'b', 2.5), map_keys(map(1, 'x')), map_values(map(1, 'x')), size(map(1, 2)), map_contains_key(map('a', 1), 'b'), element_at(map('a', 1), 'a')
select map_from_arrays(array('a', 'b'), array(1, null)), map_entries(map('a', 1)), map_keys(if(false, map(1, 2), null))
select map(null, 1)
select map(1, 1, 1, 2)
select struct(id, name), named_struct('a', id, 'b', array(pay)), struct(1, id + 1) from staff
select max(struct(pay, name)) m, min(struct(pay, name)) n, sort_array(collect_list(struct(pay, id))) l from staff
