select length(s), char_length(s), character_length(s), len(s), octet_length(s), bit_length(s) from texts
select upper(s), ucase(s) from texts
select lower(s), lcase(s) from texts
select initcap(s) from texts where s not like 'ß%' or s is null
select trim(s), ltrim(s), rtrim(s), btrim(s), btrim(s, 'Hd ') from texts
select trim(both 'a' from s), trim(leading 'a,' from s), trim(trailing ',' from s), trim('a' from s) from texts
select trim('\u00a0a\t'), length(123.50), upper(true)
select substring(s, 2), substring(s, 0, 3), substr(s, -3), substr(s, -20, 12), substr(s, 3, -1), substr(s, 50), substring(s from 2 for 2) from texts
select substr('abcdef', i), substr('abcdef', i, 2), substr('abcdef', 2, i), left('abcdef', i), right('abcdef', i) from ints
select left(s, 4), right(s, 2), reverse(s) from texts
select concat(s, '-', 1), concat(s), concat_ws('|', s, null, 'z'), concat_ws(s, 'a', 'b'), concat_ws('-') from texts
select concat_ws(',', words), concat_ws(',', words, 'k', id) from lists
select lpad(s, 8, 'xy'), rpad(s, 8, 'xy'), lpad(s, 3), rpad(s, 9, ''), lpad(s, 0, 'x'), rpad(s, -1, 'x') from texts
select lpad(i, 3, 0), repeat('ab', i % 5), space(i % 5), chr(i + 64), char(i) from ints
select ascii(s), instr(s, 'l'), instr(s, ''), locate('l', s), locate('l', s, 4), locate('l', s, 0), position('b' in s), position('b', s), locate('', s, 3), locate('l', s, null) from texts
select replace(s, 'l', 'LL'), replace(s, 'l'), replace(s, '', 'x'), replace(s, 'l', null), translate(s, 'lol', '01'), translate(s, '', 'x') from texts
select contains(s, 'lo'), startswith(s, 'a'), endswith(s, ''), contains(s, null) from texts
select substring_index(s, '.', 2), substring_index(s, ',', -2), substring_index(s, 'X', 0), substring_index(s, '', 1), substring_index(s, 'l', 9) from texts
select split_part(s, ',', 2), split_part(s, '.', -1), split_part(s, '', 1), split_part(s, ',', 9), split_part(s, null, 1) from texts
select split_part('a', ',', 0)
select find_in_set('b', s), find_in_set('', s), find_in_set('a,b', s) from texts
select overlay(s, '_', 2), overlay(s, 'xy', 3, 0) from texts
select md5(s), sha1(s), sha(s), sha2(s, 256), hex(s), base64(s) from texts
select base64(repeat('abc', 40))
select hex(i), bin(i) from ints
select elt(2, 'a', 'b'), elt(null, 'a'), elt(1, 5, 6)
select elt(3, 'a', 'b')
select format_number(d, 2), format_number(d, 0) from reals
select format_number(i * 100000, 1) from ints
select format_string('%s=%d %5s|%-5s|%03d 100%%', name, pay, team, team, id), printf('%s', score) from staff
select format_string('%.2f %8.1f', d, d) from reals where d is not null
select split(s, ','), split(s, '[ ,]+'), split(s, '\\.'), split(s, '\\s') from texts
select split(s, '') from texts
select split(s, ',', 2), split(s, 'X', 1), split(s, ',', 0) from texts
select split(ip, '\\.')[0], split(ip, '.') from log
select s rlike 'l+o', s regexp '^a', regexp_like(s, '(?i)^HELLO'), rlike(s, '\\d{3}'), s not rlike 'e$', regexp(s, '^.{5}$') from texts
select regexp_extract(s, '(\\d+) (\\w+)', 2), regexp_extract(s, '(l+)'), regexp_extract(s, '[a-z]+', 0), regexp_extract(s, '(z)?(a)', 1) from texts
select regexp_extract(s, '(\\w+)$', 1), regexp_extract(s, '(?<word>\\p{Alpha}+)', 1), regexp_extract(s, '\\Q.\\E(.)', 1), regexp_extract(s, '([^\\s,]+?),', 1) from texts where s not like 'line%'
select regexp_extract('a', 'a', 1)
select regexp_extract('1.2.3.4 - - [17/May/2015:10:05:03 +0000] "GET /x HTTP/1.1" 200', '^(\\S+) \\S+ \\S+ \\[([^\\]]+)\\] "(\\S+) (.*?) [^"]*" (\\d{3})', 4)
select regexp_extract_all(s, '(\\d+)'), regexp_extract_all(s, '[a-c]', 0), regexp_extract_all(s, '(a)|b', 1) from texts
select regexp_replace(s, 'l+', '_'), regexp_replace(s, '(\\w)(\\w)', '$2$1'), regexp_replace(s, '\\.', '\\$\\\\'), regexp_replace(s, '^\\s+', ''), regexp_replace(s, 'a', null) from texts
select regexp_replace(s, '\\s+$', ''), regexp_replace(s, '\\?.*$', ''), regexp_replace(s, '\\d$', '#') from texts where s not like 'line%'
select regexp_count(s, 'l'), regexp_substr(s, '\\d+'), regexp_count(s, null) from texts
select s rlike '(?i)É', s rlike '\\bab\\b', s rlike '[\\w&]\\W', s rlike '[]a]', s rlike '\\u00e9' from texts
select 'a\rb' rlike 'a.b', '\u000b' rlike '\\s', 'a\nb' rlike '(?s)a.b', 'a\r\n' rlike 'a$'
select 'a' rlike '('
select parse_url(u, 'HOST'), parse_url(u, 'PATH'), parse_url(u, 'QUERY'), parse_url(u, 'REF') from urls
select parse_url(u, 'PROTOCOL'), parse_url(u, 'FILE'), parse_url(u, 'AUTHORITY'), parse_url(u, 'USERINFO'), parse_url(u, 'host') from urls
select parse_url(u, 'QUERY', 'q'), parse_url(u, 'QUERY', 'e'), parse_url(u, 'HOST', 'q') from urls
select parse_url('http://example.com/a b', 'HOST')
select u, try_parse_url(u, 'HOST'), try_parse_url(u, 'PATH') from values 'http://example.com/a|b', 'http://example.com/%zz', 'http://example.com/é', 'http://example.com/[x]', 'http://example.com/?a[]=1', 'http://', '://x', 'http://a.1b/', 'http://example.com./', '//example.com/x', 'http://example.com/#a#b', 'http://1.2.3.999/', 'http://example.com:x/', 'a b', '1a:b', 'http:', null t(u)
select url_encode(s), url_decode(url_encode(s)), url_encode('*~-_.!') from texts
select try_url_decode(s) from values 'a+b%20%C3%A9', '%', '%zz', '%2B', null t(s)
select url_decode('100%')
select get_json_object(j, '$.a'), get_json_object(j, '$.b.c'), get_json_object(j, '$.b.d[1]'), get_json_object(j, '$.b.d') from docs
select get_json_object(j, '$.f'), get_json_object(j, '$.g'), get_json_object(j, '$.h'), get_json_object(j, '$[1].a'), get_json_object(j, "$['a b']"), get_json_object(j, 'a') from docs
select json_array_length(j), json_object_keys(j) from docs
select a, g from docs lateral view json_tuple(j, 'a', 'g') t as a, g
select json_tuple(j, 'a', 'b') from docs
select to_json(named_struct('id', id, 'team', team, 'tags', array(name, null), 'score', score, 'rate', rate)), to_json(map('k', pay)) from staff
select str_to_map('a:1,b:2,c'), str_to_map('a=1&b=x=y', '&', '='), str_to_map(null), str_to_map('')
select str_to_map('a:1,a:2')
