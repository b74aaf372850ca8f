import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Each question in Spark's Java API: combined on the map side, in place, and never sorted just to take a few. */
final class Questions {
  private interface Order<T> extends Comparator<T>, Serializable {}

  private static final Order<Tuple2<String, Long>> BY_COUNT_THEN_NAME =
      (a, b) -> a._2().equals(b._2()) ? a._1().compareTo(b._1()) : Long.compare(b._2(), a._2());

  static List<String> traffic(JavaRDD<String> lines) {
    Order<Tuple2<String, long[]>> heaviestFirst = (a, b) -> Arrays.compare(b._2(), a._2());
    return lines
        .mapToPair(line -> {
          String[] f = line.split("\t");
          return new Tuple2<>(f[1], new long[] {Long.parseLong(f[2]), Long.parseLong(f[3]), Long.parseLong(f[0])});
        })
        .reduceByKey((a, b) -> {
          a[0] += b[0];
          a[1] += b[1];
          a[2] = Math.min(a[2], b[2]);
          return a;
        })
        .takeOrdered(10, heaviestFirst)
        .stream()
        .map(total -> total._1() + "\t" + joined(total._2(), "\t"))
        .toList();
  }

  static List<String> pvUv(JavaRDD<String> lines) {
    List<Tuple2<String, long[]>> totals = lines
        .mapToPair(line -> {
          String[] f = line.split("\t");
          return new Tuple2<>(new Tuple2<>(f[5], f[0]), 1L);
        })
        .reduceByKey(Long::sum)
        .mapToPair(visitor -> new Tuple2<>(visitor._1()._1(), new long[] {visitor._2(), 1}))
        .reduceByKey((a, b) -> new long[] {a[0] + b[0], a[1] + b[1]})
        .collect();
    List<String> rows = new ArrayList<>();
    for (String measure : List.of("pv", "uv")) {
      totals.stream()
          .map(site -> new Tuple2<>(site._1(), site._2()[measure.equals("pv") ? 0 : 1]))
          .sorted(BY_COUNT_THEN_NAME)
          .limit(5)
          .forEach(site -> rows.add(measure + "\t" + site._1() + "\t" + site._2()));
    }
    return rows;
  }

  static List<String> topN(JavaRDD<String> lines) {
    return byKey(lines
        .mapToPair(line -> {
          String[] f = line.split("\t");
          return new Tuple2<>(f[0], Long.parseLong(f[1]));
        })
        .aggregateByKey(new long[] {-1, -1, -1}, Questions::keepBest, (best, others) -> {
          for (long score : others) keepBest(best, score);
          return best;
        })
        .mapValues(best -> joined(Arrays.stream(best).filter(score -> score >= 0).toArray(), ","))
        .collectAsMap());
  }

  static List<String> wordCount(JavaRDD<String> lines) {
    return lines
        .flatMap(line -> Arrays.asList(line.split(" ")).iterator())
        .mapToPair(word -> new Tuple2<>(word, 1L))
        .reduceByKey(Long::sum)
        .takeOrdered(10, BY_COUNT_THEN_NAME)
        .stream()
        .map(word -> word._1() + "\t" + word._2())
        .toList();
  }

  static List<String> sort(JavaRDD<String> lines, String output) {
    lines
        .mapToPair(line -> new Tuple2<>(Long.parseLong(line.split("\t")[0]), line))
        .sortByKey()
        .values()
        .saveAsTextFile(output);
    return List.of();
  }

  static List<String> join(JavaRDD<String> traffic, JavaRDD<String> devices) {
    JavaPairRDD<String, Long> transfers = traffic.mapToPair(line -> {
      String[] f = line.split("\t");
      return new Tuple2<>(f[1], Long.parseLong(f[2]) + Long.parseLong(f[3]));
    });
    JavaPairRDD<String, String> regions = devices.mapToPair(line -> {
      String[] f = line.split("\t");
      return new Tuple2<>(f[0], f[1]);
    });
    return byKey(transfers.join(regions).mapToPair(match -> match._2().swap()).reduceByKey(Long::sum).collectAsMap());
  }

  static List<String> reduce(JavaRDD<String> lines) {
    return byKey(uploads(lines).reduceByKey(Long::sum).map(total -> total._2() / 10_000).countByValue());
  }

  static List<String> group(JavaRDD<String> lines) {
    return byKey(uploads(lines).groupByKey().map(group -> median(group._2()) / 1000).countByValue());
  }

  private static JavaPairRDD<String, Long> uploads(JavaRDD<String> lines) {
    return lines.mapToPair(line -> {
      String[] f = line.split("\t");
      return new Tuple2<>(f[1], Long.parseLong(f[2]));
    });
  }

  private static long median(Iterable<Long> values) {
    List<Long> sorted = new ArrayList<>();
    values.forEach(sorted::add);
    Collections.sort(sorted);
    return sorted.get((sorted.size() - 1) / 2);
  }

  private static long[] keepBest(long[] best, long score) {
    for (int i = 0; i < best.length; i++) {
      if (score <= best[i]) continue;
      long displaced = best[i];
      best[i] = score;
      score = displaced;
    }
    return best;
  }

  private static String joined(long[] values, String separator) {
    return Arrays.stream(values).mapToObj(Long::toString).collect(Collectors.joining(separator));
  }

  private static <K, V> List<String> byKey(Map<K, V> entries) {
    return new TreeMap<>(entries).entrySet().stream().map(entry -> entry.getKey() + "\t" + entry.getValue()).toList();
  }
}
