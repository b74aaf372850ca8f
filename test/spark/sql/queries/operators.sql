select 1, 1L, 1S, 1Y, 1.50, 1.5D, 1.5F, 1e3, 2147483648, 9223372036854775808, -2147483648, .5, 0.05, 10BD, true, null, -1.5
select date '2024-01-02', timestamp '2024-01-02 03:04:05.6'
select i + 1, i - 1L, i * 2.5, i / 2, i div 2, i % 4, -i, +i, i + 0.5D, i * 1.5F from ints
select i & 6, i | 8, i ^ 3, ~i from ints
select 1 / 0
select 1 % 0
select 1 div 0
select 1.0 / 0.0
select null / 0, null + 1, null = null, null and false, null or true
select 2147483647 + i from ints
select 9223372036854775807 * i from ints
select 127Y + 1Y
select 9007199254740993 + i from ints
select d % 2, d / 3, d * d, d - 1 from reals
select d = d, d > 1e308, d + 1, d * 0, d / 2, d % 2 from odd
select d from odd order by d
select rate + 1, rate * rate, rate / 3, rate % 2, rate - 0.001, -rate, rate div 2, rate * pay, rate + score from staff
select 1.0 / 3, 2 / 3.0, -2.00 / 3, 10L / 4.0, 100.0 * 7L / 9L, 12345678.9 / 0.007
select cast(rate as decimal(38,10)) * cast(rate as decimal(20,10)), cast(rate as decimal(38,10)) + 1 from staff
select 1 + 2 * 3 - 4 / 2, (1 + 2) * 3, 2 - -1, 1 < 2 = true, not 1 = 2 and true, '1' || 1 + 2
select i = 1, i == 1, i != 1, i <> 1, i < 1, i <= 1, i > 1, i >= 1, i <=> null from ints
select i is null, i is not null, i is distinct from 1, i is not distinct from 1 from ints
select (i > 0) is true, (i > 0) is not true, (i > 0) is false, (i > 0) is unknown, !(i > 0) from ints
select i in (1, 2), i not in (1, null), i in ('1', 7.0), i between 0 and 7, i not between 0 and 7 from ints
select '10' > 9, '10' > '9', '1.5' > 1.2, 'true' = true, '2024-01-01' < date '2024-01-02', 1 = 1.0
select '1.5' > 1
select 'x' = 1
select 1 = true
select s < 'a', s || '!', s || null from texts
select s from texts order by s
select s like '%l%', s like 'a_b%', s not like '', s like '%\%\_', s ilike 'HELLO%', s like 'line_', s like '%!%%' escape '!' from texts
select s like 'a\\b' from texts
select video like concat('%', 'a', '%') from log
select case when i > 1 then 'big' when i < 0 then 'neg' end, case i when 1 then 1.5 when 2 then 2 else 0 end from ints
select case when i > 0 then i else '5' end, if(i > 0, i, 0.5D), if(null, 1, 2) from ints
select coalesce(i, 0), coalesce(null, i, 1L), nvl(i, 2.5), ifnull(i, -1), nullif(i, 1), nvl2(i, 'y', 'n') from ints
select coalesce(bytes, 0), nullif(status, 200), nvl(ip, '-') from log
select isnull(i), isnotnull(i), nullifzero(i), zeroifnull(i), equal_null(i, null), greatest(i, 1, null), least(i, 1.5) from ints
select isnan(d), nanvl(d, 1), greatest(d, 0) from odd
select cast(i as string), cast(i as double), cast(i as boolean), cast(i as decimal(5,1)), cast(i as timestamp), i::bigint from ints
select cast(i + 1 as string), try_cast(i as tinyint), cast(1 as long), cast(cast(i as long) as string) from ints
select cast(i as tinyint) from ints
select cast(d as int), cast(d as bigint), cast(d as string), cast(d as decimal(12,2)), cast(d as float), cast(d as boolean), cast(d as timestamp) from reals
select cast(d as string), try_cast(d as int), try_cast(d as decimal(10,0)), cast(d as float) from odd
select cast(cast(d as float) as string) from reals where d < 1e8
select cast(x as string) from values 0.001D, 0.00099D, 9999999.0D, 1.5e16, -1.25e-7, 1e21, 12345678.9D t(x)
select cast(rate as int), cast(rate as string), cast(rate as decimal(4,1)), cast(rate as double), cast(0.5 as string), cast(-0.05 as string) from staff
select s, try_cast(s as int), try_cast(s as double), try_cast(s as decimal(6,1)), try_cast(s as boolean) from values '1', ' 12 ', '+3', '-0', '007', '1.5', '1.', '.5', '1e2', '1_0', '0x1F', '1d', '2F', '', 'NaN', 'inf', '-Infinity', 'nan', 'yes', 'T', 'n', '0', '\t4\n', '99999999999', '1,000', '1.25', '+-1', '1e' t(s)
select cast('1.5' as int)
select cast('abc' as double)
select cast('maybe' as boolean)
select cast(123.45 as decimal(3,1))
select s, try_cast(s as date), try_cast(s as timestamp) from values '2024', '2024-3', '2024-3-5', ' 2024-03-05 ', '2024-03-05T01:02:03', '2024-03-05 1:2', '2024-03-05 01', '2024-03-05 01:02:03.123456789', '2024-03-05T01:02:03Z', '2024-03-05 01:02:03+08:00', '2024-03-05 01:02:03-0530', '2024-03-05 01:02:03 UTC', '2024-02-30', '2024/03/05', '20240305', '2024-03-05 junk', '2024-03-05 24:00:00', '2024-03-05 01:02:60', '', 'x', '2024-03-05 01:02:03 Asia/Tokyo' t(s)
select cast('2024-13-01' as date)
select cast(ts as string), cast(ts as date), cast(ts as bigint), cast(ts as double), cast(day as timestamp), cast(day as string) from times
select cast(true as int), cast(false as string), cast(null as date), cast(true as double)
select cast(a as string), cast(a as array<string>), cast(words as string) from lists
select cast(map('a', 1, 'b', null) as string), cast(named_struct('x', 1, 'y', null) as string)
select cast(date '2024-01-01' as int)
select int('1'), bigint(2.9), double('1'), string(1), float(1), boolean('t'), date('2024-01-01'), timestamp('2024-01-01'), smallint(1), tinyint(1), decimal(2.5), int(null)
select typeof(1), typeof(1.5), typeof(array('a')), typeof(null), typeof(1 / 2)
select a[0], a[1] + 1, words[1] from lists where id in (1, 3, 4)
select a[3] from lists
select a[-1] from lists where id = 1
select map('a', 1)['a'], map('a', 1)['z'], named_struct('x', 1, 'y', 'b').y, array(named_struct('x', 1)).x
select p.x, p.*, p['y'] from (select named_struct('x', id, 'y', name) p from staff)
select a = array(3, 1, 2), a < array(2, 5), a <=> a, a = a from lists
select a from lists order by a
select a, count(*) from lists group by a
select try_add(i, 2147483647), try_subtract(-2147483647, i), try_multiply(i, 2147483647), try_divide(1, i), try_mod(7, i) from ints
select id from staff where 'true'
select id from staff where pay
