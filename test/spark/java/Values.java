import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.Optional;
import scala.Product;
import scala.Tuple2;
import scala.Tuple3;
import scala.jdk.javaapi.CollectionConverters;

/** The functions that programs pass to operators. values.ts has the same ones. */
final class Values {
  static final int MODULUS = 9973;

  interface Order<T> extends Comparator<T>, Serializable {}

  static <T> Order<T> byText() {
    return (a, b) -> text(a).compareTo(text(b));
  }

  /** Java's own order cannot compare tuples, or an Integer with a Long or a Double. */
  static <T> Order<T> natural() {
    return (a, b) -> {
      if (a instanceof String left) return left.compareTo((String) b);
      if (a instanceof Number left) return Double.compare(left.doubleValue(), ((Number) b).doubleValue());
      for (int i = 0; i < parts(a).size(); i++) {
        int order = natural().compare(parts(a).get(i), parts(b).get(i));
        if (order != 0) return order;
      }
      return 0;
    };
  }

  static String text(Object value) {
    if (value instanceof Optional<?> optional) return text(optional.orNull());
    if (parts(value) != null) return parts(value).stream().map(Values::text).collect(Collectors.joining(",", "(", ")"));
    return value instanceof String ? "'" + value + "'" : String.valueOf(value);
  }

  static int weigh(Object value) {
    return text(value).chars().reduce(0, (weight, unit) -> (weight * 131 + unit) % MODULUS);
  }

  static int weighGroup(Iterable<?> values) {
    return weigh(sortedByText(values.iterator()));
  }

  static int add(int a, int b) {
    return (a + b) % MODULUS;
  }

  static Object keyFor(Object value, List<Object> keys) {
    return keys.get(weigh(value) % keys.size());
  }

  static Tuple2<Object, Integer> pair(Object key, int value) {
    return new Tuple2<>(key, value);
  }

  static <T> List<T> list(Iterator<T> items) {
    List<T> list = new ArrayList<>();
    items.forEachRemaining(list::add);
    return list;
  }

  static <T> List<T> sortedByText(Iterator<T> items) {
    List<T> list = list(items);
    list.sort(byText());
    return list;
  }

  /** The elements of a tuple or a list, else null. */
  static List<?> parts(Object value) {
    if (value instanceof List<?> list) return list;
    return value instanceof Product tuple ? list(CollectionConverters.asJava(tuple.productIterator())) : null;
  }

  static Object fromJson(Object json) {
    if (!(json instanceof List<?> list)) return json;
    Object first = fromJson(list.get(0));
    Object second = fromJson(list.get(1));
    return list.size() == 2 ? new Tuple2<>(first, second) : new Tuple3<>(first, second, fromJson(list.get(2)));
  }

  static Object toJson(Object value) {
    return parts(value) == null ? value : parts(value).stream().map(Values::toJson).toList();
  }

  static final class WeightPartitioner extends Partitioner {
    private final int partitions;

    WeightPartitioner(int partitions) {
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object key) {
      return weigh(key) % partitions;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof WeightPartitioner same && same.partitions == partitions;
    }

    @Override
    public int hashCode() {
      return partitions;
    }
  }
}
