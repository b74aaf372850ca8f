const { default: triple } = require('./triple.ts');

async function main() {
  const sc = new (require('kindling-rdd').SparkContext)();
  const multiples = await sc.range(0, 3).map(triple).collect();
  const isOneCopy = async (name, member) => require(name)[member] === (await import(name))[member];
  console.log(
    ...multiples.map(({ value }) => value),
    await isOneCopy('kindling-rdd', 'SparkContext'),
    await isOneCopy('kindling-rdd/sql', 'SparkSession'),
    await isOneCopy('kindling-rdd/logs', 'readTable'),
  );
}

if (require.main === module) {
  main().catch((error) => {
    console.error(error);
    process.exit(1);
  });
}
