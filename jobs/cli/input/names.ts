// What headers call the columns that several jobs have, the likeliest first.

export const TIME_NAMES = [
  'timestamp',
  'ts',
  'datetime',
  'time',
  'epoch',
  'unix time',
  'first seen',
  'date',
  '时间戳',
  '时间',
];

export const IP_NAMES = ['client ip', 'ip address', 'remote addr', 'c-ip', 'client', 'address', 'ip地址'];
