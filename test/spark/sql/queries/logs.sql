select regexp_extract(line, '^(\\S+)', 1) ip, to_timestamp(regexp_extract(line, '\\[(.+?)\\]', 1), 'dd/MMM/yyyy:HH:mm:ss Z') t, split(split(line, '"')[1], ' ')[1] path from values '10.0.0.1 - - [17/May/2015:10:05:03 -0700] "GET /a?b=1 HTTP/1.1" 200 5' t(line)
select date_format(from_unixtime(time), 'yyyy-MM-dd') day, count(*) pv, count(distinct ip) uv, round(count(*) / count(distinct ip), 2) pvpu from log group by day order by day
select video, concat(round(sum(bytes) / 1024 / 1024, 2), ' MB') size, concat(cast(sum(bytes) as string), 'B') raw from log group by video
select floor(time / 3600) * 3600 slot, cast(time / 300 as int) * 300 five, time - time % 60 minute from log
with gaps as (select ip, bigint(time) t, if(bigint(time) - lag(bigint(time)) over (partition by ip order by bigint(time)) <= 1800, 0, 1) fresh from log) select ip, t, sum(fresh) over (partition by ip order by t) visit from gaps
select status, count(*) n, round(100 * count(*) / sum(count(*)) over (), 1) pct, round(100.0 * count(*) / sum(count(*)) over (), 1) exact from log group by status order by n desc, status
select ip, concat_ws(',', sort_array(collect_set(video))) videos, size(collect_set(status)) kinds from log group by ip
select substring_index(ip, '.', 3) net, substr(status, 1, 1) || 'xx' class, count(1) from log group by 1, 2
select a.ip from log a left join hosts b on a.ip = b.ip where b.ip is null
select video, max(bytes), max(bigint(bytes)), percentile(bytes, 0.95), percentile_approx(bytes, 0.5) from log group by video
select case when bytes < 100 then 'small' when bytes < 1e6 then 'medium' else 'large' end size, count(*) from log group by size
select * from log order by bytes desc, ip limit 2
select * from log order by cast(bytes as bigint) desc limit 2
select count(*) from log where from_unixtime(time) >= '2015-05-18' and to_date(from_unixtime(time)) < date_add('2015-05-18', 1)
select ip from log where time between unix_timestamp('2015-05-17', 'yyyy-MM-dd') and unix_timestamp('2015-05-18 00:00:00')
select count(distinct if(status = 200, ip, null)), count(distinct ip, video), sum(case status when '200' then 1 else 0 end) from log
select method, count(*) from log group by method having count(*) >= 1 and method <> 'get' order by 2 desc, 1
select l.video, h.region, count(*) from log l, hosts h where l.ip = h.ip group by l.video, h.region order by l.video, h.region
select ip, count(*) as `count(ip)` from log group by ip order by `count(ip)` desc, ip
select t.* from (select ip, count(*) n from log group by ip) t where t.n = (select max(n) from (select count(*) n from log group by ip))
select sum(bytes) from log where bytes != '' and bytes != '-'
select lower(method) method, count(*) from log group by method
select lower(method) method, count(*) from log group by lower(method) order by method
select ip, avg(bytes) bytes from log group by ip order by bytes desc
select pay, count(*) id from staff group by pay having id > 1
select max(pay) pay from staff having pay > 100
select team, max(pay) as pay from staff group by team, pay having pay > 150
select id % 2 as id, count(*) from staff group by id % 2 order by id desc
select -id as id from staff order by id + 0
select -id as id from staff order by staff.id
select name from staff order by 'x', id
select 1 as one, one + 1 from staff where id = 1
select id from staff order by pay is null, pay desc, id
select distinct count(*) from staff group by team
select id from staff where pay not between 60 and 150 or name not like '%o%'
select * from (select id from staff union all select id from staff) order by id limit 3
select count(*) from (select team from staff union select null)
select ip, video from log intersect select ip, '/a.mp4' from hosts
select x from values (1), (null) t(x) where x not in (select pay from staff where id > 9)
select from_unixtime(time, 'HH') + 1, substr(time, 1, 3) * 2, length(bytes) + '1', '3' / 2, '3' div 2, '2' * 1.5D from log
select timestamp_seconds(time) from log
select timestamp_millis(time) from log
select date_add(day, 1L) from times
select date_add(day, status) from times, log where ip = '10.0.0.3'
select substr('abcdef', 2.7), substr('abcdef', '2', 2L), repeat('a', 2.5D), round(1.55D, 1L), lpad(5, 3.0, 0)
select year(20240101)
select concat(day, 'x'), concat(ts), upper(1.5e10), length(day), substr(ts, 1, 13), replace(day, '-', '') from times
select ts = '2023-01-31', day > '2024-02-28 10:00:00', day = ts, day in ('2023-01-31'), s > day from times
select sum(score > 1) from staff
select sum(cast(score > 1 as int)), avg(int(pay > 100)), max(pay > 100) from staff
select 1 - 0.9, 10 * 0.1, 1e2 / 3, 7 / 2, 7 div 2, -7 div 2, 1 / 3 * 3, 2147483647 + 1L, 0.1 * 3 = 0.3, 5 between 1 and null
select array_contains(split(ip, '[.]'), '1'), size(split(ip, '[.]')), element_at(split(video, '[.]'), -1), slice(split(ip, '[.]'), 1, 2) from log
select first(name), last(name), collect_list(name) from (select name from staff where id = 2)
select lag(pay, 1, 0.5) over (order by id), lead(name, 1, 7) over (order by id) from staff
select id, rank() over (partition by team order by pay desc nulls first, id), sum(rate) over (order by id rows between unbounded preceding and 1 preceding) from staff
select id, sum(id) over (order by score range between 1 preceding and 1 following) s from staff
select nanvl(1.5F, 2.5F), isnan('NaN'), nanvl(null, 1), nanvl(1, 2), isnan(1), hex(1.9), pmod(7.5, 2), mod(7, -2L)
select sort_array(array('b', 'B', 'é', '😀', '\uffff')), '😀' > '\uffff', greatest('é', 'z'), array_max(array(1.5D, double('NaN')))
select 1 as select_, a.from, a.`order` from (select 1 as `from`, 2 `order`) a
select date, timestamp, count, user from (select 1 date, 2 timestamp, 3 count, 4 user)
select current_date from (select 1 as current_date)
