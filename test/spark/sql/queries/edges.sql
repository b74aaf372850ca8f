select timestampadd(day, 1, timestamp '2024-03-09 12:00:00') a, timestampadd(week, -1, ts) b, timestampadd(quarter, 1, ts) c from times
select cast(array(1, null) as string), cast(array(array(1), null) as string), concat_ws(null, 'a'), array_join(array(1, 2), team) from staff
select initcap('ßa ǆx ﬁn'), upper('ǆ ŉ'), lower('ΑΣ ΑΣΑ Σ ẞ')
select s ilike 'ß%', s ilike '%É%', s ilike '%οδος' from texts
select trim(s), length(trim(s)), ltrim('é', s), rtrim('\u0301', s), trim('a' from s) from values 'e\u0301', 'a\u0301a', '\u3000x\u00a0', 'ée' t(s)
select lpad(s, 2, '😀'), substr(s, -1), left(s, 1), right(s, 1), instr(s, 'a'), translate(s, 'e\u0301', 'xy'), s like '__a' from values 'e\u0301a', '👨‍👩a' t(s)
select translate('abca', 'aa', 'xy'), replace('aaa', 'aa', 'b'), substring_index('a::b::c', '::', -1), repeat(null, 2), lpad('a', 3, null), elt(1, null)
select split('', ','), split(',', ','), split('abc', 'b', 5), split('a1b22c', '\\d+', 2), split('a|b', '\\|'), split('a b', '[^a-z]'), split('aXb', '(?i)x')
select regexp_replace('aaa', '^a', 'b'), regexp_extract_all('aaa', '^a', 0), regexp_replace('ab ab', '\\bab', 'X'), regexp_replace('abc', '(x)?b', '[$1]'), regexp_replace('  a', '^\\s*', '')
select regexp_extract('abcdefghijk', '(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)', 11), regexp_extract('ab', '(a|ab)', 1), regexp_extract('日本', '(\\p{IsHan})', 1), regexp_extract('x-y', '([\\w-]+)', 1), regexp_extract('a{', 'a\\{', 0)
select regexp_replace('a', 'a', '$1')
select get_json_object('{"a":{"b":1.50,"c":1e3,"d":"é\\u00e9/"}}', '$.a'), get_json_object('{"a":1,"a":2}', '$.a'), get_json_object('"x"', '$'), get_json_object('{"a":[1]}', '$.a[5]'), get_json_object('{"a": [null]}', '$.a[0]'), get_json_object('{"A":1}', '$.a')
select get_json_object('{"a":1,}', '$.a'), get_json_object('{"a":NaN}', '$.a'), get_json_object('{"a":1', '$.a'), get_json_object('{"0":1}', '$[0]'), get_json_object('[1]', '$.0'), get_json_object('{"a":-0}', '$.a'), json_array_length('[1,]')
select json_tuple('{"a":1.50,"b":1e3,"c":[1, 2],"d":"x"}', 'a', 'b', 'c', 'd')
select to_json(array(double('NaN'), 1e10)), to_json(named_struct('t', timestamp '2024-01-02 03:04:05', 'd', date '2024-01-02', 's', 'a"\\\n\u001f/é'))
select round(2.5F), round(1.15F, 1), round(-0.4D), round(1e-10, 3), round(5e-7, 6), round(1e16 + 2, 0), round(null), round(15, null), round(0.5), round(99.5), round(-0.05, 1), round(55, -2), round(5.5, -3)
select round(2147483647, -1)
select cast(1e-20 as decimal(10,2)), cast(5e-3 as decimal(10,2)), cast(4.9e-3 as decimal(10,2)), cast('5e-4' as decimal(10,2)), cast(1.5e15 as decimal(20,2)), cast(0.995 as decimal(3,2)), try_cast(9.995 as decimal(3,2))
select cast(2147483647.9 as int), cast(-0.9 as int), cast(1e10 as float), cast(cast(0.1 as float) as double), cast(cast('123456789' as float) as bigint), cast('1e400' as double), cast(12345678901234567.89 as double)
select 5 % -3, -5 % 3, -5 div 3, -5.5 % 2, 5.5D % -2, pmod(-5.5D, 2), pmod(-7L, 3), 1Y + 1Y, 1Y * 200, 1S / 2S, 1.5F + 1.5F, 1.5F * 2, 1.5F / 1.5F, 1.5F + 1.5, 1L + 1.5F
select 0.1 + 0.2 = 0.3, 0.1D + 0.2D = 0.3, 1.5F = 1.5, 0.1F = 0.1, 9007199254740993 = 9007199254740992.0D, 9007199254740993 = '9007199254740992', 1 in (1.0, 2.5), '1.0' in (1.0)
select sum(cast(bytes as bigint)) / 1024.0 / 1024.0, sum(cast(bytes as bigint)) * 100.0 / count(*), avg(cast(bytes as bigint)) * 1.0, count(*) / 7.0, sum(cast(bytes as decimal(20,2))) / sum(cast(status as decimal(20,2))) from log
select sum(x) / sum(x), sum(x) * 1.5, avg(x), sum(x) / 3 from values cast(123456789012.345 as decimal(38,18)), cast(1 as decimal(38,18)) t(x)
select sum(1.5F), avg(1Y), sum(null), avg(null), max(null), min(true), sum(1Y), collect_list(null) from staff
select median(d) from odd
select count(distinct d), min(d) from values 0.0D, -0.0D, double('NaN'), double('NaN') t(d)
select percentile_approx(id, 0.2), percentile_approx(id, 0.34), percentile_approx(id, 0.5), percentile_approx(id, 0.51), percentile_approx(rate, 0.5), percentile(id, 1) from staff
select percentile(id, 1.5) from staff
select corr(pay, id) from staff where pay = 200
select count(log.*) from log
select count(distinct *) from hosts
select sum(cast(s as int)) filter (where s rlike '^\\d+$') from values '1', 'x' t(s)
select cast(s as int) n from (select s from values '1', 'x' t(s) where s <> 'x') where cast(s as int) > 0
select s rlike '^\\d+$' and cast(s as int) > 0 a, s = 'x' or cast(s as int) > 0 b, if(s = 'x', 0, 1 / s) c, coalesce(s, cast(s as int) || '') d from values '1', 'x' t(s)
select i <> 0 and 10 / i > 1 from ints
select i from ints where i = 0 or 10 / i > 1
select i from ints where i <> 0 and 10 / i > 1
select name, pay / (select sum(pay) from staff), round(rate / (select max(rate) from staff), 2) r, substr(name, (select min(id) from staff)) from staff
select name from staff a where score > (select avg(score) from staff b where b.team = a.team)
select name from staff a where id in (select max(id) from staff b where b.team = a.team)
select name from staff a where exists (select 1 from log where status = a.pay)
select exists (select 1 from hosts) from staff
select l.ip, count(*) from log l join hosts h on l.ip = h.ip and h.region = 'north' where l.status = 200 group by l.ip
select a.ip, b.region, c.region from log a left join hosts b using (ip) left join hosts c using (ip)
select * from hosts a, hosts b right join log c on b.ip = c.ip
select a.id, b.id from staff a full join staff b on a.id = b.id + 4 and a.pay < b.pay
select id from staff left semi join log on pay = status and id > 2
select * from (select 1 a, 2 a) t
select a from (select 1 a, 2 a) t
select id + 1 as id, id from staff
select id, max(id) over () m from staff where id < 3
select team, count(*) c, c + 1 d from staff group by team
select team t, count(*) from staff group by t having t is not null order by t
select upper(team) team, count(*) from staff group by upper(team) having team = 'OPS'
select team, pay + 1, sum(id) from staff group by pay + 1, team having pay + 1 > 60
select team, count(distinct pay), count(distinct id), sum(id) from staff group by rollup(team) having grouping(team) = 0
select team, team, count(*) from staff group by grouping sets ((team), (team))
select 1 from staff group by 'a'
select array(team)[0] t, count(*) from staff group by array(team)
select p.x, count(*) from (select named_struct('x', team) p from staff) group by p.x
select explode(collect_set(pay)) p, team from staff group by team
select id, count(pay) over (order by id rows between 2 following and 3 following) a, sum(pay) over (order by id desc range between 1 preceding and 2 following) b, first(pay) over (order by id rows between 5 preceding and 2 preceding) c from staff
select id, lag(pay, 0) over w a, lag(pay, -1) over w b, lead(pay, 1, id) over w c, sort_array(collect_set(pay) over w) d, max_by(name, id) over w e, stddev(pay) over w f, count_if(pay > 100) over w g from staff window w as (order by id)
select id, first_value(score) ignore nulls over (order by id desc), nth_value(pay, 4) ignore nulls over (order by id) from staff
select array_sort(a) from lists
select array(1, 2) = array(1L, 2L), array(null) = array(null), struct(1, null) = struct(1, null), array_contains(array(1, 2), 1.0), array_distinct(array(double('NaN'), double('NaN'))), array_position(array(null, 1), 1)
select transform(array(array(1, 2), array(3)), x -> transform(x, y -> y + size(x))) a, transform(a, x -> transform(a, y -> x * 10 + y)) b from lists
select transform(words, w -> upper(w) || id) a, filter(a, id -> id > 1) b from lists
select map(1, 'a')[1L], map('a', 1)[null], element_at(map(1, 2), 5), try_element_at(map(1, 2), 1), map(), size(null), size(array(null))
select sequence(5, 1, -2), sequence(1Y, 2Y), array_repeat(array(1), 2), slice(array(1, 2, 3), -1, 1), flatten(array(array(), array(null)))
select add_months('2024-01-31', 1), add_months('2024-02-29', 12), add_months('2023-02-28', 1), last_day('2024-02-01'), weekofyear('2020-12-31'), datediff('2024-03-01 23:00:00', '2024-02-28'), date_add('2024-01-01', '5')
select date_format('0099-01-02', 'yyyy y yy'), cast(date '0099-01-02' as string), year('9999-12-31'), cast('0001-01-01' as date), date_format(timestamp '2024-01-01 00:00:00', 'h hh a'), date_format('2024-01-01', '')
select from_unixtime(1431857103000), from_unixtime(1.9), from_unixtime(null)
select to_timestamp('2024-01-02 03:04:05', "yyyy-MM-dd HH:mm:ss"), to_timestamp('2024年1月2日', 'yyyy年M月d日'), to_date(20240102, 'yyyyMMdd'), to_timestamp('2024010203', 'yyyyMMddHH'), unix_timestamp('02-JAN-24', 'dd-MMM-yy'), to_date(date '2024-01-02', 'yyyy')
select to_timestamp('Tue, 02 Jan 2024', 'EEE, dd MMM yyyy')
select cast(timestamp '2024-01-01 00:00:00.000100' as string), cast(-1.5 as timestamp), cast(timestamp '1969-12-31 23:59:59.5' as bigint), date_trunc('millisecond', timestamp '1969-12-31 23:59:59.1239')
select upper(lower(trim(upper(lower(trim(substr(lower(upper(s)), -9, 5))))))) x, cast(cast(cast(cast(length(s) as string) as double) as string) as decimal(5,1)) y from texts
select format_string('%d|%5d|%05d|%s|%.0f', -5, -5, -5, null, 2.5D), format_number(1234567.125D, 2), format_number(-0.001D, 1), format_number(5, -1), format_number(null, 1)
select hex('é'), hex(-1), base64(''), ascii('é'), chr(300), md5(null), initcap(null), url_encode(null)
select ln(0), log(1, 8), log(0, 8), log10(-1), sqrt(-1), pow(-8, 1 / 3), exp(1000), cbrt(-8), log1p(-1), ceil(-0.5D), floor(-0.5), ceil('1.2'), abs('-1'), abs(-1.50), sign(null)
select nullif(1, 1.0), nullif('a', null), nvl(null, null), coalesce(1, 2.5F), coalesce(date '2024-01-01', '2024-01-02'), if(true, 1, '2'), greatest('a', 'B'), least(date '2024-01-01', null)
select cast('1.2345e2' as decimal(10,1)), cast('12345e-2' as decimal(10,1)), cast('0.00015e4' as decimal(5,0)), cast('15e-1' as decimal(5,0)), cast(1.23456e-5 as decimal(10,7)), cast(9.5e-5 as decimal(10,4)), cast(1.2345678901234567e20 as decimal(30,2)), format_string('%.2f', 5e-7)
select cast(timestamp_seconds(1431857103000) as string), cast(to_date(timestamp_seconds(1431857103000)) as string), timestamp '2024-01-02', date_format(timestamp '2024-01-02', "'%Y'yyyy")
select get_json_object('{"a":"nan ,}","b":"\\",]"}', '$.a'), get_json_object('null', '$'), get_json_object('{"a":1.0e2}', '$'), get_json_object('{"a":0.1e-4}', '$.a')
select name from staff where id in (select pay / 100 from staff) or id = 5
select name from staff where not (id in (select pay / 100 from staff) or id = 5)
select team from staff group by team having count(*) in (select id + 1 from staff)
select cast(concat(status, '.5') as double) > 300 or ip is null a, status > 300 and bytes > 10 b from log
select date_format(from_unixtime(time), 'HH') h, upper(parse_url(concat('http://a.example', video), 'PATH')) p, count(*) from log group by date_format(from_unixtime(time), 'HH'), upper(parse_url(concat('http://a.example', video), 'PATH'))
select substr(upper(lower(concat(s, s))), -3), left(initcap(s), 3), lpad(cast(length(s) / 4 as string), 6, '0'), reverse(reverse(s)), array_distinct(split(lower(s), '')) from texts
select array_except(a, array_distinct(a)), array_intersect(sort_array(a), a), transform(a, x -> array_position(a, x)) t, filter(a, x -> exists(a, y -> y > x)) f from lists
select to_json(named_struct('a', array(named_struct('b', array(id, null), 'm', map('k', array(name)))))), cast(array(map(id, array(rate))) as string) c from staff
select max(from_unixtime(time)), min(to_date(from_unixtime(time))), count(distinct date_trunc('day', from_unixtime(time))) from log
select ip, time - lag(cast(time as bigint)) over (partition by ip order by time) gap, sum(if(status >= 400, 1, 0)) over (partition by ip) errors from log
select count(*) n, count(case when status like '4%' then 1 end) / count(*) rate, max(cast(bytes as bigint)) div 1024 k from log where method ilike 'get'
select try_cast('1e-400' as double), try_cast('1e39' as float), try_cast('١٢' as int), try_cast('+NaN' as double), try_cast('- 1' as int)
select try_cast(s as timestamp) from values '2024-03-05 01:02:03 +8', '2024-03-05 01:02+08:00', '2024-03-05T', '2024-03-05 01:02:03.', '2024-03-05 01:02:03 GMT+8', '2024-03-05 01:02:03 junk' t(s)
select try_to_timestamp('2024-01-02 3:04', 'yyyy-MM-dd H:mm'), try_to_timestamp('2024-01-002', 'yyyy-MM-d'), try_to_timestamp(' 2024', 'yyyy'), try_to_timestamp('1.5', 's.SSS')
select element_at(map(1, 'a'), 1.5)
select map(1, 'a')['1'], map('1', 'a')[1], map(1, 'a')[null], map(1.5, 'a')[1.54]
select try_cast(array('1', 'x') as array<int>), cast(array('1') as array<int>), try_cast(upper('1') as int)
select team, max(team), count(team) from staff group by cube(team)
select parse_url('www.example.com:80/a', 'PROTOCOL'), parse_url('http://例子.example/', 'HOST'), parse_url('http://a@b@c/', 'HOST'), parse_url('?q=1', 'FILE')
select from_utc_timestamp('1890-01-01', 'Asia/Shanghai'), from_utc_timestamp('2100-07-01', 'Europe/Berlin')
-- zone America/New_York
select timestampadd(day, 1, timestamp '2024-03-09 12:00:00') a, timestampadd(minute, 1440, timestamp '2024-03-09 12:00:00') b, timestamp '2024-03-09 12:00:00' + interval 25 hours c, timestamp '2024-02-10 02:30:00' + interval 1 month d, months_between(timestamp '2024-03-10 12:00:00', timestamp '2024-02-01 00:00:00') e
