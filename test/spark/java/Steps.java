import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Each step of a program on Spark's Java API. kindling/steps.ts does the same on Kindling. */
final class Steps {
  private static final List<StorageLevel> LEVELS =
      List.of(StorageLevel.MEMORY_ONLY(), StorageLevel.MEMORY_AND_DISK(), StorageLevel.DISK_ONLY());

  static JavaPairRDD<Object, Integer> load(JavaSparkContext sc, Program.Source source) {
    var rdd = sc.parallelizePairs(source.pairs(), source.partitions());
    return source.partitionBy() == null ? rdd : rdd.partitionBy(source.partitionBy().partitioner());
  }

  static JavaPairRDD<Object, Integer> apply(JavaSparkContext sc, JavaPairRDD<Object, Integer> rdd, Program.Step step) {
    if (step.others() != null) return combine(sc, rdd, step);
    int n = step.n();
    boolean flag = step.flag();
    List<Object> keys = step.keys();
    // Spark's overloads that take a count are defined as those that take a HashPartitioner of that count.
    Partitioner by = step.by() == null ? null : step.by().partitioner();
    return switch (step.op()) {
      case "map" -> JavaPairRDD.fromJavaRDD(rdd.map(record -> rekeyed(record, keys)));
      case "mapToPair" -> rdd.mapToPair(record -> rekeyed(record, keys));
      case "flatMap" -> JavaPairRDD.fromJavaRDD(rdd.flatMap(record -> upToTwo(record, keys).iterator()));
      case "flatMapToPair" -> rdd.flatMapToPair(record -> upToTwo(record, keys).iterator());
      case "keyBy" -> rdd.keyBy(record -> Values.keyFor(record, keys)).mapValues(Values::weigh);
      case "keys" -> rdd.keys().mapToPair(key -> rekeyed(key, keys));
      case "values" -> rdd.values().mapToPair(value -> rekeyed(value, keys));
      case "mapToDouble" -> rdd.mapToDouble(record -> record._2() + 0.5).mapToPair(value -> rekeyed(value, keys));
      case "flatMapToDouble" -> rdd.flatMapToDouble(record -> List.of(record._2() + 0.5, -1.5).iterator())
          .mapToPair(value -> rekeyed(value, keys));
      case "mapPartitionsToDouble" ->
          rdd.mapPartitionsToDouble(records -> Values.list(records).stream().map(record -> record._2() + 0.25).iterator())
              .mapToPair(value -> rekeyed(value, keys));
      case "broadcast" -> {
        var shared = sc.broadcast(keys);
        yield rdd.mapToPair(record -> rekeyed(record, shared.value()));
      }
      case "pipe" -> rdd.values().pipe(List.of("tr", "0-8", "1-9")).mapToPair(line -> rekeyed(line, keys));
      case "filter" -> rdd.filter(record -> Values.weigh(record) % n != 0);
      case "mapValues" -> rdd.mapValues(value -> value % n);
      case "flatMapValues" -> rdd.flatMapValues(value -> List.of(value, n).subList(0, value % 3).iterator());
      case "persist" -> rdd.mapValues(value -> value).persist(LEVELS.get(n));
      case "filterByRange" -> {
        List<Object> ends = keys.stream().sorted(Values.natural()).toList();
        yield rdd.filterByRange(Values.natural(), ends.get(0), ends.get(1));
      }

      case "mapPartitions" ->
          JavaPairRDD.fromJavaRDD(rdd.mapPartitions(records -> Values.sortedByText(records).iterator(), flag));
      case "mapPartitionsWithIndex" -> JavaPairRDD.fromJavaRDD(rdd.mapPartitionsWithIndex(
          (index, records) -> Values.list(records).stream().map(record -> tagged(record, index)).iterator(), flag));
      case "mapPartitionsToPair" -> rdd.mapPartitionsToPair(records -> {
        List<Tuple2<Object, Integer>> chain = new ArrayList<>();
        records.forEachRemaining(record -> chain.add(rekeyed(List.of(record, chain.size()), keys)));
        return chain.iterator();
      });
      case "glom" -> rdd.glom().mapToPair(records -> rekeyed(Values.weighGroup(records), keys));
      case "zipWithIndex" -> rdd.zipWithIndex().mapToPair(both -> tagged(both._1(), both._2()));
      case "zipWithUniqueId" -> rdd.zipWithUniqueId().mapToPair(both -> tagged(both._1(), both._2()));
      case "zip" -> rdd.zip(rdd.map(Values::weigh)).mapToPair(both -> tagged(both._1(), both._2()));

      case "sample" -> rdd.sample(flag, step.fractions()[0], step.seed());
      case "sampleByKey" -> rdd.sampleByKey(flag, fractions(step), step.seed());
      case "sampleByKeyExact" -> rdd.sampleByKeyExact(flag, fractions(step), step.seed());
      case "randomSplit" -> JavaPairRDD.fromJavaRDD(plain(rdd).randomSplit(step.fractions(), step.seed())[n]);

      case "coalesce" -> rdd.coalesce(n);
      case "repartition" -> flag ? rdd.coalesce(n, true) : rdd.repartition(n);
      case "partitionBy" -> rdd.partitionBy(by);
      case "repartitionAndSortWithinPartitions" ->
          rdd.repartitionAndSortWithinPartitions(by, flag ? Values.byText() : Values.natural());
      case "sortByKey", "sortByKey with a comparator" -> {
        Values.Order<Object> order = step.op().equals("sortByKey") ? Values.natural() : Values.byText();
        yield n == 0 ? rdd.sortByKey(order, flag) : rdd.sortByKey(order, flag, n);
      }
      case "sortBy" -> JavaPairRDD.fromJavaRDD(plain(rdd).sortBy(record -> Values.weigh(record) % 20, flag, n));

      case "distinct" -> by == null ? rdd.distinct() : rdd.distinct(by.numPartitions());
      case "groupBy" -> {
        Function<Tuple2<Object, Integer>, Object> key = record -> Values.keyFor(record, keys);
        yield (by == null ? rdd.groupBy(key) : rdd.groupBy(key, by.numPartitions())).mapValues(Values::weighGroup);
      }
      case "groupByKey" -> (by == null ? rdd.groupByKey() : rdd.groupByKey(by)).mapValues(Values::weighGroup);
      case "reduceByKey" -> by == null ? rdd.reduceByKey(Values::add) : rdd.reduceByKey(by, Values::add);
      case "foldByKey" -> by == null ? rdd.foldByKey(3, Math::max) : rdd.foldByKey(3, by, Math::max);
      case "aggregateByKey" -> {
        List<Integer> zero = new ArrayList<>();
        var groups = by == null
            ? rdd.aggregateByKey(zero, Steps::append, Steps::concat)
            : rdd.aggregateByKey(zero, by, Steps::append, Steps::concat);
        yield groups.mapValues(Values::weighGroup);
      }
      case "combineByKey" -> {
        Function<Integer, List<Integer>> start = value -> append(new ArrayList<>(), value);
        var groups = by == null
            ? rdd.combineByKey(start, Steps::append, Steps::concat)
            : rdd.combineByKey(start, Steps::append, Steps::concat, by);
        yield groups.mapValues(Values::weighGroup);
      }
      case "countApproxDistinctByKey" -> {
        var few = rdd.mapValues(value -> value % 8);
        var counts = by == null ? few.countApproxDistinctByKey(0.02) : few.countApproxDistinctByKey(0.02, by);
        yield counts.mapValues(Long::intValue);
      }
      default -> throw new IllegalArgumentException("Unknown step " + step.op());
    };
  }

  @SuppressWarnings("unchecked")
  private static JavaPairRDD<Object, Integer> combine(
      JavaSparkContext sc, JavaPairRDD<Object, Integer> rdd, Program.Step step) {
    List<JavaPairRDD<Object, Integer>> others = step.others().stream().map(json -> other(sc, rdd, json)).toList();
    var other = others.get(0);
    Partitioner by = step.by() == null ? null : step.by().partitioner();
    return switch (step.op()) {
      case "union" -> others.size() == 1 ? rdd.union(other) : sc.union(rdd, other, others.get(1));
      case "cartesian" -> rdd.cartesian(other).mapToPair(both -> tagged(both._1(), both._2()));
      case "zipPartitions" -> {
        var pairs = Oracle.JSON.convertValue(step.others().get(0), Program.Source.class).pairs();
        yield JavaPairRDD.fromJavaRDD(rdd.zipPartitions(sc.parallelize(pairs, rdd.getNumPartitions()), (left, right) -> {
          var tag = Values.list(right);
          return Values.list(left).stream().map(record -> tagged(record, tag)).iterator();
        }));
      }
      case "intersection" -> rdd.intersection(other);
      case "subtract" -> by == null ? rdd.subtract(other) : rdd.subtract(other, by);
      case "subtractByKey" -> by == null ? rdd.subtractByKey(other) : rdd.subtractByKey(other, by);
      case "join" -> weighed(by == null ? rdd.join(other) : rdd.join(other, by));
      case "leftOuterJoin" -> weighed(by == null ? rdd.leftOuterJoin(other) : rdd.leftOuterJoin(other, by));
      case "rightOuterJoin" -> weighed(by == null ? rdd.rightOuterJoin(other) : rdd.rightOuterJoin(other, by));
      case "fullOuterJoin" -> weighed(by == null ? rdd.fullOuterJoin(other) : rdd.fullOuterJoin(other, by));
      case "cogroup" -> weighedGroups(switch (others.size()) {
        case 1 -> by == null ? rdd.cogroup(other) : rdd.cogroup(other, by);
        case 2 -> by == null ? rdd.cogroup(other, others.get(1)) : rdd.cogroup(other, others.get(1), by);
        default -> by == null
            ? rdd.cogroup(other, others.get(1), others.get(2))
            : rdd.cogroup(other, others.get(1), others.get(2), by);
      });
      case "groupWith" -> weighedGroups(switch (others.size()) {
        case 1 -> rdd.groupWith(other);
        case 2 -> rdd.groupWith(other, others.get(1));
        default -> rdd.groupWith(other, others.get(1), others.get(2));
      });
      default -> throw new IllegalArgumentException("Unknown step " + step.op());
    };
  }

  private static JavaPairRDD<Object, Integer> other(JavaSparkContext sc, JavaPairRDD<Object, Integer> rdd, Object json) {
    if (json.equals("self")) return rdd.filter(record -> Values.weigh(record) % 2 == 0);
    if (json.equals("empty")) return JavaPairRDD.fromJavaRDD(sc.emptyRDD());
    return load(sc, Oracle.JSON.convertValue(json, Program.Source.class));
  }

  /** The same RDD, with the methods that only JavaRDD has. */
  private static JavaRDD<Tuple2<Object, Integer>> plain(JavaPairRDD<Object, Integer> rdd) {
    return rdd.rdd().toJavaRDD();
  }

  private static Tuple2<Object, Integer> rekeyed(Object value, List<Object> keys) {
    return Values.pair(Values.keyFor(value, keys), Values.weigh(value));
  }

  private static List<Tuple2<Object, Integer>> upToTwo(Object value, List<Object> keys) {
    return List.of(rekeyed(value, keys), rekeyed(List.of(value), keys)).subList(0, Values.weigh(value) % 3);
  }

  private static Tuple2<Object, Integer> tagged(Tuple2<Object, Integer> record, Object tag) {
    return Values.pair(record._1(), Values.weigh(List.of(record._2(), tag)));
  }

  private static JavaPairRDD<Object, Integer> weighed(JavaPairRDD<Object, ?> rdd) {
    return rdd.mapValues(Values::weigh);
  }

  private static JavaPairRDD<Object, Integer> weighedGroups(JavaPairRDD<Object, ?> rdd) {
    return rdd.mapValues(
        groups -> Values.weigh(Values.parts(groups).stream().map(group -> Values.weighGroup((Iterable<?>) group)).toList()));
  }

  private static Map<Object, Double> fractions(Program.Step step) {
    Map<Object, Double> fractions = new HashMap<>();
    for (int i = 0; i < step.keys().size(); i++) fractions.put(step.keys().get(i), step.fractions()[i]);
    return fractions;
  }

  static List<Integer> append(List<Integer> list, Integer value) {
    list.add(value);
    return list;
  }

  static List<Integer> concat(List<Integer> list, List<Integer> more) {
    list.addAll(more);
    return list;
  }
}
