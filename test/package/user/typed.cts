import kindling = require('kindling-rdd');

const count = new kindling.SparkContext().parallelize(['a']).count();

count satisfies Promise<number>;
// @ts-expect-error The result is not `any`.
count satisfies Promise<string>;
