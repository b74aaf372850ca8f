// The join with the users on the left, as instances of a class, and both sides keyed by keyBy.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

class User {
  constructor(
    readonly id: string,
    readonly name: string,
    readonly country: string,
    readonly age: number,
    readonly plan: string,
  ) {}

  get pays(): boolean {
    return this.plan !== 'free';
  }
}

function toUser(line: string): User {
  const cols = line.split('\t');
  return new User(cols[0], cols[1], cols[2], Number(cols[3]), cols[4]);
}

function toClick(line: string) {
  const cols = line.split('\t');
  return { time: Number(cols[0]), userId: cols[1], page: cols[2], millis: Number(cols[3]) };
}

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const users = sc
  .textFile(inputs[1])
  .map(toUser)
  .keyBy((user) => user.id);
const clicks = sc
  .textFile(inputs[0])
  .map(toClick)
  .keyBy((click) => click.userId);
const totals = await users
  .join(clicks)
  .values()
  .map(([user, click]) => ({ user, click }))
  .filter((row) => row.user.pays && row.user.age >= 30)
  .mapToPair((row) => [row.user.country, row.click.millis])
  .reduceByKey((x, y) => x + y)
  .sortByKey()
  .collect();
await sc.stop();

printRows(totals);
