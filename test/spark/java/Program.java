import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import scala.Tuple2;

/** The types of program.ts, as Jackson reads them. */
record Program(Source source, List<Step> steps, Step action) {
  record Partitioning(String kind, int partitions) {
    Partitioner partitioner() {
      return kind.equals("custom") ? new Values.WeightPartitioner(partitions) : new HashPartitioner(partitions);
    }
  }

  record Source(List<List<Object>> records, int partitions, Partitioning partitionBy) {
    List<Tuple2<Object, Integer>> pairs() {
      return records.stream().map(record -> Values.pair(Values.fromJson(record.get(0)), (int) record.get(1))).toList();
    }
  }

  record Step(
      String op, int n, boolean flag, long seed, List<Object> keys, double[] fractions, Partitioning by,
      List<Object> others) {
    Step {
      keys = keys == null ? null : keys.stream().map(Values::fromJson).toList();
    }
  }
}
