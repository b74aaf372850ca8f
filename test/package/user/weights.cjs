const FACTOR = 10;

exports.weigh = (word) => word.length * FACTOR;
