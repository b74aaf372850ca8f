import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.LongType;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** The programs of bench/programs/sql.ts and jobs/cdn.ts. */
final class SqlQuestions {
  static List<String> query(JavaSparkContext sc, String path) {
    SparkSession spark = session(sc);
    spark.read().csv(path).createOrReplaceTempView("log");
    return lines(spark, "select _c0 as video, count(distinct _c1) as ips, sum(cast(_c8 as bigint)) as bytes"
        + " from log group by _c0 order by ips desc, video limit 10");
  }

  static List<String> cdn(JavaSparkContext sc, String path) {
    SparkSession spark = session(sc);
    spark.read().csv(path)
        .selectExpr("_c0", "_c1", "try_cast(_c4 as bigint) as _c4", "try_cast(_c8 as bigint) as _c8")
        .cache()
        .createOrReplaceTempView("log");
    List<String> rows = new ArrayList<>(lines(spark, "select count(DISTINCT _c1) from log"));
    rows.addAll(lines(spark,
        "select _c1 as ip, count(*) as ipCount from log group by _c1 order by ipCOunt desc, ip limit 10"));
    rows.addAll(lines(spark,
        "select _c0 as video, count(DISTINCT _c1) as count from log group by _c0 order by count desc, video limit 10"));
    JavaRDD<Row> transfers = spark.sql("select _c4, _c8 from log").javaRDD().map(
        row -> RowFactory.create(Instant.ofEpochSecond(row.getLong(0)).atZone(ZoneOffset.UTC).getHour(), row.getLong(1)));
    spark.createDataFrame(transfers, new StructType().add("hour", IntegerType).add("bytes", LongType))
        .createOrReplaceTempView("transfers");
    rows.addAll(lines(spark, "select hour, sum(bytes) from transfers group by hour order by hour"));
    return rows;
  }

  /** The default of 200 shuffle partitions is meant for a cluster. */
  private static SparkSession session(JavaSparkContext sc) {
    return SparkSession.builder().config("spark.sql.shuffle.partitions", sc.defaultParallelism()).getOrCreate();
  }

  private static List<String> lines(SparkSession spark, String query) {
    return spark.sql(query).collectAsList().stream().map(row -> row.mkString("\t")).toList();
  }
}
