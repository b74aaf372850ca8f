select count(DISTINCT ip) from log
select ip, count(*) as ipCount from log group by ip order by ipCOunt desc, ip limit 3
select video, count(distinct ip) as count from log group by video order by count desc, video
SELECT IP, Log.Video, upper(METHOD) FROM LOG
select * from log where status = 200
select * from log where bytes > 100
select * from log where bytes > '100'
select ip from log where status in (200, 404) and bytes between 1 and 2000
select sum(bytes), avg(bytes), max(bytes), min(bytes), count(bytes) from log
select bytes / 1024, bytes + 1, bytes * 1.5, bytes % 7, -bytes, bytes div 7 from log
select bytes + status from log
select ip from log order by ip
select ip from log order by ip desc
select ip from log order by ip nulls last
select ip from log order by 1 desc nulls first
select name from staff order by pay desc, id
select name n, pay p from staff order by p + id, n
select id as pay, pay as id from staff order by pay desc
select name from staff order by id limit 2 offset 3
select name from staff order by id offset 4
select name from staff limit 0
select name from staff order by id limit all
select distinct video, method from log
select distinct team from staff order by team desc
select distinct upper(team) t from staff order by length(t), t desc
select distinct team from staff order by pay
select l.*, h.region from log l join hosts h on l.ip = h.ip
select * from log left join hosts using (ip)
select * from log right outer join hosts using (ip)
select * from log full join hosts using (ip)
select ip, log.ip, hosts.ip from log full join hosts using (ip)
select hosts.* from log left join hosts using (ip)
select * from log natural join hosts
select * from log left semi join hosts on log.ip = hosts.ip
select * from log left anti join hosts on log.ip = hosts.ip
select * from hosts anti join log using (ip)
select * from hosts semi join log using (ip)
select count(*) from log cross join hosts
select count(*) from log, hosts where log.ip <=> hosts.ip
select count(*) from log join hosts
select a.id, b.id from staff a left join staff b on a.pay < b.pay and a.team = b.team
select name, ip from staff join log on pay = status
select ip from log join hosts on log.ip = hosts.ip
select nothing from log
select name from staff group by team
select team from staff where count(*) > 1
select sum(count(*)) from staff
select team, sum(pay) from staff group by 1
select upper(team) t, count(1) from staff group by t
select upper(team), sum(pay) + 1, length(upper(team)) from staff group by UPPER(team)
select team, count(*) c from staff group by all
select pay % 3 as pay, count(*) from staff group by pay
select team, sum(pay) s from staff group by team having s > 100
select team, sum(pay) pay from staff group by team having sum(pay) > 100
select team, max(id) pay from staff group by team having pay > 4
select team from staff group by team order by max(id) desc
select team from staff group by team having count(*) > 1
select team, sum(pay) total from staff group by team order by sum(pay) desc
select team, sum(pay) pay from staff group by team order by -pay
select count(*) from staff having count(*) > 100
select 1 from staff having true
select 'x' k, count(*) from staff where id > 9 group by k
select count(*), sum(pay), max(name), collect_list(id), avg(pay) from staff where id > 9
select team, pay, count(*) from staff group by rollup(team, pay)
select team, pay, sum(pay) from staff group by team, pay with rollup
select team, pay, count(*), grouping(team), grouping_id() from staff group by cube(team, pay)
select team, pay, count(*) from staff group by team, pay with cube
select team, pay, count(*) from staff group by grouping sets ((team), (team, pay), ())
select team, pay, count(*) from staff group by team, rollup(pay)
select team, count(*) from staff where id > 9 group by rollup(team)
select coalesce(upper(team), 'all'), count(*) from staff group by rollup(upper(team))
with a as (select * from staff where pay > 60), b(t, n) as (select team, count(*) from a group by team) select * from b
with staff as (select id + 1 as id from staff) select x.id from staff x join staff y on x.id = y.id + 1
select * from (select team, max(pay) from staff group by team) t where `max(pay)` > 60
select a from (select id, name from staff) t(a, b) where b like '_o%'
select name from staff where pay = (select max(pay) from staff)
select name, (select count(*) from staff b where b.team = a.team) from staff a
select (select id from staff)
select name from staff a where exists (select 1 from staff b where b.pay > a.pay)
select name from staff a where not exists (select * from staff b where b.team = a.team and b.id <> a.id)
select video from log where ip in (select ip from hosts)
select video from log where ip not in (select ip from hosts)
select name from staff where pay in (select status from log)
select team from staff group by team having sum(pay) > (select avg(pay) from staff)
select ip from log union select ip from hosts
select ip from log union all select region from hosts order by ip desc limit 4
select ip from log intersect select ip from hosts
select ip from log except select ip from hosts
select ip from log except all select ip from hosts
select ip from log intersect all select ip from log where status = 200
select id from staff minus select 1
select id from staff union all select 2.5 union all select null
select id from staff union all select status from log
select 1 union select 2 intersect select 3
(select id from staff order by id limit 2) union all (select id from staff order by id desc limit 1)
select 1, 2 union select 3
values (1, 'a'), (2, null)
select * from values 1, 2.5 t(x)
select * from range(3)
select id * 2 from range(10, 0, -4)
select id + 1 as a, a * 2 as b from staff
select * except (pay, score) from staff
select /* note */ /*+ BROADCAST(h) */ region from hosts h; -- the end
select id, x from lists lateral view explode(a) t as x
select id, t.x from lists lateral view outer explode(a) t as x
select * from lists lateral view posexplode(words) t as p, w
select id, col from lists lateral view explode(a) t
select id, x, w from lists lateral view explode(a) t as x lateral view explode(words) u as w where x > 1
select w, count(*) from texts lateral view explode(split(s, ' ')) t as w group by w
select k, v from hosts lateral view explode(map('r', region, 'i', ip)) t as k, v
select id, explode(a) from lists
select explode(words) as w, id from lists order by w, id
select id, explode_outer(a) from lists
select posexplode(a) from lists
select posexplode_outer(words) as (p, w) from lists
select explode(map('a', 1, 'b', 2))
select * from explode(array(1, 2))
select id, row_number() over (partition by team order by id desc) from staff
select id, rank() over (order by pay), dense_rank() over (order by pay desc) from staff
select id, percent_rank() over (order by pay), cume_dist() over (order by pay), ntile(4) over (order by id) from staff
select id, lag(pay) over (order by id), lead(pay, 2, -1) over (order by id), lag(name, 1, 'x') over (order by id) from staff
select id, sum(pay) over (partition by team), sum(pay) over (order by pay), count(*) over () from staff
select id, avg(pay) over (order by id rows between 1 preceding and 1 following) from staff
select id, sum(id) over (order by pay range between 100 preceding and current row) from staff
select id, max(score) over (order by id rows unbounded preceding), min(id) over (order by id desc rows between current row and unbounded following) from staff
select id, first_value(pay) over w a, last_value(pay) over w b, nth_value(pay, 2) over w c from staff window w as (partition by team order by id)
select id, last(pay, true) over (order by id) a, lag(pay) ignore nulls over (order by id) b, last_value(score) ignore nulls over (order by id) c from staff
select id, collect_list(pay) over (order by id) l, avg(rate) over (order by id) r from staff
select team, sum(pay), rank() over (order by sum(pay) desc) r, sum(pay) / sum(sum(pay)) over () share from staff group by team
select * from (select name, row_number() over (partition by team order by pay desc, id) n from staff) where n = 1
select name, row_number() over (order by id desc) n from staff order by n
select row_number() over () from staff
select id from staff where rank() over (order by id) = 1
select count(distinct pay) over () from staff
select 1 as `a b`, 2 `x``y`, 3 as `select`, 4 end, 5 as `";--`
select "double", 'it\'s', 'a' 'b', 'a''b', "q\"q", 'x\ty\\z\u00e9\%\q', r'\d+', '\101', 'a\0b'
select count(*) filter (where pay > 60), sum(pay) filter (where team = 'ops') from staff
select id from staff order by 3
select id, id from staff order by id
select team, pay from staff order by all
select video from log where video rlike '^/[ab]' and bytes is not null and not status = 304
select s from texts where s rlike '^[0-9]+$' and cast(s as int) > 1
select s, case when s rlike '^[0-9]+$' then cast(s as int) else -1 end n from texts
select round(100.0 * count(*) / (select count(*) from log), 2) pct, status from log group by status
select hour(from_unixtime(time)) h, sum(cast(bytes as bigint)) from log group by hour(from_unixtime(time)) order by h
select t.id from staff t order by t.pay, t.id
select t.team, count(*) from staff t group by t.team order by t.team
select team, count(*) from staff group by team order by count(*) desc, team
select * from staff group by id, name, team, pay, score, rate
select count(*) from (select * from staff order by id limit 3)
