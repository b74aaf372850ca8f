/** A file to read as the view `file`. */
export interface InputFile {
  format: 'csv' | 'json' | 'text';
  text: string;
  /** How `text` is stored, if not as UTF-8. */
  stored?: 'latin1';
  options: Record<string, string>;
  schema?: string;
}

const file =
  (format: InputFile['format']) =>
  (text: string, options: InputFile['options'] = {}, schema?: string): InputFile => ({ format, text, options, schema });
const [csv, json, text] = [file('csv'), file('json'), file('text')];

const RAGGED = 'a,b,c\n1,2\n1,2,3,4\n5,6,7\n';
const TYPED =
  '1,1.5,true,2024-01-02,2024-01-02 03:04:05\nx,y,z,w,v\n 2,1e3,TRUE,2024-1-2,2024-01-02T03:04:05Z\n1.0,NaN,1,,\n';

/** Every line of up to `length` of these characters, after its number. A backslash after a stray quote is refused. */
function everyLine(characters: string, length: number): string {
  const lines = [''];
  for (const line of lines) if (line.length < length) lines.push(...[...characters].map((last) => line + last));
  return lines
    .filter((line) => !/".*"\\/.test(line))
    .map((line, i) => `${i},${line}\n`)
    .join('');
}

const FIVE = 'n int, a string, b string, c string, d string';

export const files: InputFile[] = [
  csv(everyLine('a," \\', 4), {}, FIVE),
  csv(everyLine('a,"', 6), {}, FIVE),
  csv(everyLine('a,"', 5), { escape: '"' }, FIVE),
  csv('1,"say ""hi"" now",x\n2,"{""k"":1,""l"":""v""}",x\n3,"""hi""",x\n4,"a" b,x\n5,"a\\"b"c,x\n', {}, FIVE),
  csv('a,b\r\n\r\n"1","2"\r\n3\r\n4,5,6,"7,8"\r\n"",\r\n"\\"",x', {}),
  csv('a,b\n1,2,\n,\n3,\n\n\n\\,\\N\n', { header: 'true' }),
  json('{"a":{"k": [1, 2]},"e":{}}\n{"a":"x","s":""} junk\n{"a":1e2,"s":1}\n{"a":NaN,"q":"\\u00e9\\n"}\nnull\n[]\n'),
  json(
    '{"a":{"x":"no","y":1},"l":[1,"no"],"d":"1.5","day":"2024-01-02"}\n',
    {},
    'a struct<x:int,y:int>, l array<int>, d decimal(3,1), day date',
  ),
  csv('a,b,c\n1,,""\n\n4,5,6'),
  csv('a,b\r\n1,2\r\n'),
  csv('a,b\r\n1,2\n3,4\r5,6\n'),
  csv('\ufeffa,b\n1,2\n'),
  csv('\n  \na,b\n \n,\n#c,d\n'),
  csv('one\n\ntwo\n""\n'),
  csv(RAGGED),
  csv(RAGGED, { mode: 'DROPMALFORMED' }),
  csv(RAGGED, { mode: 'FAILFAST' }),
  csv('"a,b",c\n"x\\"y",z\n" p ", q \n'),
  csv('a,b,c\n"p""q",r,s\n"p"",q",r,s\n'),
  csv('a,b,c\na"b,c"d,e\n"a"b,c,d\n "a",b ,c\n"a" ,b,c\n'),
  csv('a,b,c\n"open,b,c\nnext",e,f\n'),
  csv('a,b,c\n"a\\b",\\z,"c\\\\"\n'),
  csv('a,b\n"p""q","x\\y"\n"",""""\n', { escape: '"' }),
  csv("'a;b';c\n\"d;e\n", { sep: ';', quote: "'" }),
  csv('"a",b\n', { quote: '' }),
  csv('a\tb\n\t\n1\t\n', { sep: '\\t' }),
  csv('a||b\n1||2|3\n', { delimiter: '||' }),
  csv('ip,Bytes,,ip,a b\n1,2,3,4,5\n', { header: 'true' }),
  csv('a,b\n', { header: 'true' }),
  csv('\na,b\n1,2\na,b\n', { header: 'true' }),
  csv('a,-\n-,\n', { nullValue: '-' }),
  csv('#note\na,b\n#1,2\n', { comment: '#' }),
  csv(''),
  { ...csv('café,ü\n', { encoding: 'ISO-8859-1' }), stored: 'latin1' },
  { ...csv('café,b\n'), stored: 'latin1' },
  csv(
    'i,l,d,b,s,day,ts,none,big,mix\n1,1,1,true,1,2024-01-02,2024-01-02 03:04:05,,12345678901234567890,2024-01-02\n' +
      '-2,3000000000,2.5,FALSE,x,,2024-01-02T03:04:05Z,,1,2024-01-02 01:00:00\n',
    { header: 'true', inferSchema: 'true' },
  ),
  csv('007, 1,1e3,+5,1.50,NaN,10.0.0.1,1d\n8,2,2,6,2.25,1,10.0.0.2,2\n', { inferSchema: 'true' }),
  csv(TYPED, {}, 'i int, d double, b boolean, day date, ts timestamp'),
  csv(TYPED, { mode: 'DROPMALFORMED' }, 'i int, d double, b boolean, day date, ts timestamp'),
  csv(TYPED, { mode: 'FAILFAST' }, 'i int, d double, b boolean, day date, ts timestamp'),
  csv('x,y,z\n1.255,2,3\n', { header: 'true' }, 'a decimal(5,2), b long'),
  csv(
    '02/01/2024,02/01/2024 03\n',
    { dateFormat: 'dd/MM/yyyy', timestampFormat: 'dd/MM/yyyy HH' },
    'a date, b timestamp',
  ),
  json('{"b":1,"a":"x","c":[1,2],"d":{"z":true,"y":1.0}}\n\n{"a":null,"e":9007199254740993,"n":null,"l":[]}\n'),
  json('{"a":1,"b":1,"c":{"k":1}}\n{"a":2.5,"b":"x","c":"y"}\n'),
  json('{"a":1}\nbroken\n[{"a":2},{"a":3}]\n{\'a\':4}\n'),
  json('{"a":1}\nbroken\n', { mode: 'DROPMALFORMED' }),
  json('{"a":1}\nbroken\n', { mode: 'FAILFAST' }),
  json('{"t":"2024-01-02 03:04:05","big":12345678901234567890,"l":[{"x":1},{"y":"2"}]}\n'),
  json(
    '{"a":1,"t":"2024-01-02T03:04:05Z","m":{"k":1},"s":{"x":[1]}}\n{"a":"x","t":5,"s":1.50}\nbroken\n',
    {},
    'a int, t timestamp, m map<string,int>, s string, missing date',
  ),
  text('one\n\n"two", 2\r\nlast'),
];
