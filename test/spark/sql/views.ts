/** The tables that the queries read. They are SQL, so Spark and Kindling build them from the same text. */
export const views: [name: string, sql: string][] = Object.entries({
  log: `values
    ('10.0.0.1', '/a.mp4', '200', '1024', '1431857103', 'GET'), ('10.0.0.2', '/a.mp4', '200', '900', '1431860703', 'GET'),
    ('10.0.0.1', '/b.mp4', '404', null, '1431943503', 'POST'), ('10.0.0.3', '/c.mp4', '500', '70', '1431857999', 'get'),
    (null, '/b.mp4', '200', '5000000000', '1432000000', null), ('10.0.0.2', '/a.mp4', '304', '0', '1431857103', 'GET')
    as t(ip, video, status, bytes, time, method)`,
  hosts: `values ('10.0.0.1', 'north'), ('10.0.0.2', 'south'), ('10.0.0.9', 'north'), (null, 'west') as t(ip, region)`,
  staff: `values (1, 'ann', 'ops', 100, 1.5D, 10.25), (2, 'bob', 'ops', 200, 2.5D, 0.50), (3, 'cy', 'dev', 200, null, -3.75),
    (4, 'di', 'dev', null, -4.0D, null), (5, 'ed', null, 50, 0.25D, 99.99), (6, 'flo', 'ops', 200, 8.0D, 1.00)
    as t(id, name, team, pay, score, rate)`,
  texts: String.raw`values ('Hello World'), (''), (null), ('  pad  '), ('a,b,,c,'), ('héllo wörld'), ('日本語😀x'), ('aXbXc'),
    ('it''s 100%_'), ('tab\there'), ('a.b.c'), ('12 ab 345'), ('ßİ ΟΔΟΣ'), ('line\n'), ('e\u0301a') as t(s)`,
  ints: 'values (0), (1), (-1), (2), (-3), (7), (15), (-25), (255), (null) as t(i)',
  reals: `values (0.0D), (0.5D), (-0.5D), (2.5D), (1.005D), (-1234.5678D), (1e-5), (1e7), (123456789.125D), (1.0D), (null)
    as t(d)`,
  odd: `values (double('NaN')), (double('Infinity')), (double('-Infinity')), (1e300), (-0.0D), (null) as t(d)`,
  times: `select cast(s as timestamp) ts, cast(s as date) day, s from values ('2024-02-29 13:05:09.123'), ('2023-12-31 23:59:59'),
    ('2021-01-03 00:00:00'), ('1969-12-31 12:00:00.5'), ('2024-03-10 02:30:00'), ('2024-11-03 01:30:00'), ('2023-01-31'), (null)
    as t(s)`,
  lists: `values (1, array(3, 1, 2), array('b', 'a')), (2, array(), array()), (3, null, null),
    (4, array(2, null, 2, 5), array('x', null, '')) as t(id, a, words)`,
  urls: `values ('https://user:pw@www.example.com:8080/a/b%20c.html?q=1&lang=en&e=#top'), ('http://example.com'),
    ('/only/path?q=z'), ('http://10.0.0.1/?aq=2&q=a+b'), ('mailto:a@example.com'), ('http://under_score.example.com/x'),
    ('http://[::1]:80/x?'), ('file:///tmp/x'), ('-'), (''), (null) as t(u)`,
  docs: String.raw`values ('{"a":1,"b":{"c":"x","d":[1,2,{"e":null}]},"f":1.50,"g":true,"h":"é\\n"}'), ('{"a":null}'),
    ('{"a":"text","f":1e10,"a b":2}'), ('[1,{"a":2}]'), ('not json'), (''), (null), ('{"a":12345678901234567890}') as t(j)`,
});
