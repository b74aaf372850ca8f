select year(ts), quarter(ts), month(ts), day(ts), dayofmonth(day), hour(ts), minute(ts), second(ts) from times
select dayofweek(day), weekday(day), dayofyear(day), weekofyear(day), dayname(day), monthname(day), last_day(day) from times
select year(s), hour(s), hour(day), to_date(s), to_date(ts), to_timestamp(s), to_timestamp(1.5) from times
select date_add(day, 1), date_sub(s, 31), dateadd(day, -1) a, add_months(day, 1), add_months(ts, -12), day + 1, day - 1 from times
select datediff(day, '2024-01-01'), date_diff(ts, day), months_between(ts, '2023-02-28'), months_between(day, '2020-01-31', false) from times
select next_day(day, 'Mon'), next_day(day, 'SUNDAY'), trunc(day, 'year'), trunc(day, 'MM'), trunc(day, 'week'), trunc(day, 'quarter'), trunc(day, 'day') from times
select date_trunc('hour', ts), date_trunc('DAY', ts), date_trunc('minute', s), date_trunc('week', ts), date_trunc('month', day), date_trunc('second', ts), date_trunc('year', ts), date_trunc('no', ts) from times
select extract(year from ts), extract(hour from ts), extract(dow from day), extract(second from ts), date_part('doy', ts), datepart('week', ts) from times
select unix_timestamp(ts), unix_timestamp(day), to_unix_timestamp(ts), unix_seconds(ts), unix_millis(ts), unix_micros(ts), unix_date(day) from times
select from_unixtime(time), from_unixtime(time, 'yyyyMMdd-HH'), timestamp_seconds(bigint(time)), timestamp_millis(time * 1000 + 7), timestamp_micros(bigint(time)) from log
select from_unixtime(i), date_from_unix_date(i), timestamp_seconds(i / 2) from ints
select date_format(ts, 'yyyy-MM-dd HH:mm:ss.SSS'), date_format(ts, 'yy/M/d H:m:s'), date_format(day, 'EEE, dd MMM yyyy'), date_format(s, 'EEEE MMMM D DDD') from times
select date_format(ts, "yyyy-MM-dd'T'hh:mm a"), date_format(ts, "h 'o''clock' % Q"), date_format(ts, 'Z XXX xx X S SSSSSS'), date_format(ts, null) from times
select date_format(ts, 'YYYY-ww') from times
select to_timestamp('17/May/2015:10:05:03 +0200', 'dd/MMM/yyyy:HH:mm:ss Z'), to_date('20240229', 'yyyyMMdd'), unix_timestamp('2024-01-02 03:04:05'), unix_timestamp('1/2/24', 'M/d/yy')
select to_timestamp('2024-01-02T03:04:05.12Z', "yyyy-MM-dd'T'HH:mm:ss.SSSXXX"), to_timestamp('12:30 AM', 'hh:mm a'), to_timestamp('1:30 pm', 'h:mm a'), to_date('march 2020', 'MMMM yyyy'), to_date(null, 'yyyy')
select s, try_to_timestamp(s, 'yyyy-MM-dd HH:mm'), try_to_timestamp(s) from values '2024-01-02 03:04', '2024-02-30 03:04', '2024-01-02', 'x', '', '2024-01-02 25:00', null t(s)
select to_timestamp('2024-1-2', 'yyyy-MM-dd')
select to_date('2024-01-02 junk', 'yyyy-MM-dd')
select unix_timestamp('nonsense')
select to_date('nonsense')
select make_date(2024, 2, 29), make_date(2024, null, 1), make_timestamp(2024, 1, 2, 3, 4, 5.5)
select make_date(2023, 2, 29)
select from_utc_timestamp(ts, 'Asia/Shanghai'), to_utc_timestamp(ts, 'America/New_York'), from_utc_timestamp(s, '+05:30'), to_utc_timestamp(ts, 'GMT+8') from times
select from_utc_timestamp(ts, 'Mars/Base') from times
select ts + interval 1 day, ts - interval 90 minutes, ts + interval '1' month, day + interval 1 year, day + interval 2 days, day - interval 1 hour from times
select ts + interval 1 day 2 hours a, interval '3 days' + ts b, ts - interval -1 week c from times
select ts > '2024-01-01', day = '2024-02-29', ts >= day, day between '2021-01-01' and '2023-12-31', coalesce(day, ts) from times
select timestampadd(hour, 5, ts), timestampadd(month, 1, ts), timestampdiff(minute, ts, timestamp '2024-06-01 00:00:30'), timestampdiff(day, ts, timestamp '2024-01-01 00:00:00') from times
select min(ts), max(day), count(distinct day) from times
select current_timezone(), current_date() = to_date(current_timestamp()) a, now() > '2020-01-01' b, current_date > '2020-01-01' c, unix_timestamp() > 1e9 d
-- zone America/New_York
select cast(x as timestamp), cast(cast(x as timestamp) as string) from values '2024-03-10 02:30:00', '2024-11-03 01:30:00', '2024-11-03 02:00:00', '2024-07-01', '2024-07-01T00:00:00Z' t(x)
select from_unixtime(x), hour(timestamp_seconds(x)), to_date(timestamp_seconds(x)), date_format(timestamp_seconds(x), 'HH Z XXX X') from values 0, 1710054000, 1730611800, 1730615400 t(x)
select date_trunc('hour', timestamp_seconds(x)), date_trunc('day', timestamp_seconds(x)), timestamp_seconds(x) + interval 1 day, timestamp_seconds(x) - interval 24 hours, timestamp_seconds(x) + interval 1 hour from values 1710000000, 1710100000, 1730611800, 1730615400 t(x)
select unix_timestamp('2024-07-01 00:00:00'), to_timestamp('01/07/2024', 'dd/MM/yyyy'), cast(date '2024-07-01' as timestamp), timestamp '2024-07-01 12:00:00', make_timestamp(2024, 7, 1, 0, 0, 0), current_timezone()
select timestampadd(hour, 24, timestamp '2024-03-09 12:00:00') a, timestampdiff(hour, timestamp '2024-03-09 12:00:00', timestamp '2024-03-10 12:00:00') b, to_date('01/07/2024 01 +0200', 'dd/MM/yyyy HH Z') c
-- zone Asia/Kolkata
select from_unixtime(time), hour(from_unixtime(time)), date_trunc('hour', timestamp_seconds(int(time))), date_format(timestamp_seconds(int(time)), 'X x') from log
-- zone +08:00
select from_unixtime(time), unix_timestamp(from_unixtime(time)), day(timestamp_seconds(int(time))) from log
