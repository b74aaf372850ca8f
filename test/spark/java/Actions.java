import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaDoubleRDD;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.StatCounter;
import scala.Tuple2;

/** The action that ends a program, on Spark's Java API. kindling/actions.ts does the same on Kindling. */
final class Actions {
  static Object run(JavaSparkContext sc, JavaPairRDD<Object, Integer> rdd, Program.Step action) throws IOException {
    try {
      return result(sc, rdd, action);
    } catch (UnsupportedOperationException refusal) {
      if (refusal.getMessage().contains("empty")) return "refused: empty";
      throw refusal;
    }
  }

  private static Object result(JavaSparkContext sc, JavaPairRDD<Object, Integer> rdd, Program.Step action)
      throws IOException {
    int n = action.n();
    boolean flag = action.flag();
    JavaRDD<Integer> values = rdd.values();
    JavaDoubleRDD quarters = values.mapToDouble(value -> value / 4.0);
    return switch (action.op()) {
      case "collect" -> rdd.collect();
      case "toLocalIterator" -> Values.list(rdd.toLocalIterator());
      // An RDD made by fromJavaRDD collects into an Object[], which collectAsMap cannot cast.
      case "collectAsMap" -> entries(rdd.mapToPair(record -> record).collectAsMap());
      case "first" -> rdd.first();
      case "take" -> rdd.take(n);
      case "takeSample" -> rdd.takeSample(flag, n, action.seed());
      case "top" -> flag ? rdd.top(n, Values.byText()) : values.top(n);
      case "takeOrdered" -> flag ? rdd.takeOrdered(n, Values.byText()) : values.takeOrdered(n);
      case "min" -> rdd.min(Values.byText());
      case "max" -> rdd.max(Values.byText());
      case "count" -> rdd.count();
      case "foreach" -> {
        var total = sc.sc().longAccumulator();
        rdd.foreach(record -> total.add(Values.weigh(record)));
        yield total.value();
      }
      case "foreachPartition" -> {
        var total = sc.sc().longAccumulator();
        rdd.foreachPartition(records -> total.add(Values.weighGroup(Values.list(records))));
        yield total.value();
      }
      case "collectPartitions" -> List.of(rdd.collectPartitions(new int[] {rdd.getNumPartitions() - 1, 0}));
      case "saveAsTextFile" -> {
        Path output = freshPath();
        // Two references to one method are deserialised with the same argument type, so this one is a lambda.
        rdd.map(record -> Values.text(record)).saveAsTextFile(output.toString());
        List<Object> files = new ArrayList<>();
        for (String name : Arrays.stream(output.toFile().list()).filter(f -> !f.startsWith(".")).sorted().toList()) {
          files.add(List.of(name, Values.weighGroup(Files.readAllLines(output.resolve(name)))));
        }
        yield files;
      }
      case "saveAsObjectFile" -> {
        String output = freshPath().toString();
        rdd.saveAsObjectFile(output);
        yield Values.weighGroup(sc.objectFile(output).collect());
      }
      case "isEmpty" -> rdd.isEmpty();
      case "reduce" -> values.reduce(Values::add);
      case "treeReduce" -> values.treeReduce(Values::add, n);
      case "treeAggregate" ->
          Values.weighGroup(values.treeAggregate(new ArrayList<Integer>(), Steps::append, Steps::concat, n));
      case "fold" -> values.fold(n, Values::add);
      case "aggregate" -> rdd.aggregate(n, (sum, record) -> Values.add(sum, Values.weigh(record)), Values::add);
      case "lookup" -> Values.sortedByText(rdd.lookup(action.keys().get(0)).iterator());
      case "countByKey" -> entries(rdd.countByKey());
      case "countByValue" -> entries(rdd.countByValue());
      case "reduceByKeyLocally" -> entries(rdd.reduceByKeyLocally(Values::add));
      case "countApproxDistinct" -> rdd.keys().map(Values::text).countApproxDistinct(0.01);
      case "sum" -> quarters.sum();
      case "stats" -> {
        StatCounter stats = quarters.stats();
        yield List.of(
            stats.count(), stats.sum(), stats.min(), stats.max(), quarters.mean(), quarters.variance(),
            quarters.stdev(), quarters.sampleVariance(), quarters.sampleStdev());
      }
      case "histogram" -> {
        Tuple2<double[], long[]> histogram = quarters.histogram(n);
        yield List.of(histogram._1(), histogram._2());
      }
      case "histogram with edges" ->
          quarters.histogram(Arrays.stream(action.fractions()).boxed().toArray(Double[]::new), flag);
      default -> throw new IllegalArgumentException("Unknown action " + action.op());
    };
  }

  private static Path freshPath() throws IOException {
    return Files.createTempDirectory(Path.of("").toAbsolutePath(), "saved").resolve("output");
  }

  private static List<?> entries(Map<?, ?> map) {
    return Values.sortedByText(map.entrySet().stream().map(e -> new Tuple2<>(e.getKey(), e.getValue())).iterator());
  }
}
