#include <boost/algorithm/string/replace.hpp>
#include <nlohmann/json.hpp>
#include <string>

#include "tests/support/shell.hpp"

namespace cledit::detail {
namespace {

using testing::HasSubstr;

class Records : public Shell {
 protected:
  Records() {
    write("pairs.csv", "id_l,id_r,score\na1,b1,0.9\na2,b1,0.8\na1,a2,0.7\na2,b2,0.6\n");
    write("people.csv",
          "city,id,source,cluster\n=Rome,b2,B,-7.5\n\"Oslo, "
          "NO\",a1,A\nBern,b3,B,x\nGraz,a2,A,y\nLinz,b1,B,z\n");
  }

  std::string csv(const std::string& options) const { return output(kSolve + options); }

  const std::string kSolve = "cledit pairs.csv --threshold 0.5 --output-format csv ";
};

TEST_F(Records, TheTableGivesTheVerticesTheirOrderAndColumns) {
  EXPECT_EQ(csv("--vertices people.csv"),
            "vertex,cluster,city,source,cluster_given\nb2,1,'=Rome,B,-7.5\na1,2,\"Oslo, "
            "NO\",A,\nb3,3,Bern,B,x\na2,2,Graz,A,y\nb1,2,Linz,B,z\n");
  for (const char* table : {"z9\nb2\nb1\na2\na1\n", "Export\nid\nz9\nb2\nb1\na2\na1\n",
                            "who\nz9\nb2\nb1\na2\na1\n", ",id\n0,z9\n1,b2\n2,b1\n3,a2\n4,a1\n"}) {
    write("table", table);
    EXPECT_EQ(csv("--vertices table"), "vertex,cluster\nz9,1\nb2,2\nb1,3\na2,3\na1,3\n") << table;
  }
}

TEST_F(Records, EachFileFindsItsOwnDelimiter) {
  const std::string sparse = "id,x,y\na1,,\na2,,\nb1,,\nb2,,q\nb3,,\nb4,,\nb5,,\n";
  for (const char delimiter : {',', ';', '\t', '|'}) {
    write("table", boost::replace_all_copy(sparse, ",", std::string(1, delimiter)));
    EXPECT_THAT(csv("--vertices table"), HasSubstr("\nb2,2,,q\nb3,3,,\n")) << delimiter;
    write("start", boost::replace_all_copy(std::string("vertex,cluster\nb2,7\na1,\na2,\nb1,\n"), ",",
                                           std::string(1, delimiter)));
    EXPECT_THAT(csv("--start start"), HasSubstr("b2,7\n")) << delimiter;
  }
  for (const char* table : {"id,x\nb2,q\na1\na2\nb1\n", "b2|q\na1|Roe, A\na2|Roe, B\nb1|Poe, C|D\n",
                            "id\tx\nb2\tq\na1\t\"5 inch\na2\t\"Go,\" he said\nb1\t7\"\n",
                            "id\tx\nb2\tq\na1\t\"open\na2\tshut\"\nb1\t\"\n"}) {
    write("table", table);
    EXPECT_EQ(csv("--vertices table | cut -d, -f1,2 | xargs"), "vertex,cluster b2,1 a1,2 a2,2 b1,2\n")
        << table;
  }
  write("table", "id\tx\nb2\t\"p\tq\nr\"\na1\t\na2\t\nb1\t\n");
  EXPECT_THAT(csv("--vertices table"), HasSubstr("b2,1,\"p\tq\nr\"\na1,2,\n"));
  for (const char* start : {"b2,7\na1,\na2,\nb1,\n", "b2\tx\ngone\tx\na1\na2\n"}) {
    write("start", start);
    EXPECT_THAT(run(kSolve + "--start start").err, HasSubstr("rows of a vertex and its cluster")) << start;
  }
  write("hits", "sp|1|a sp|2|b\n");
  write("table", "sp|2|b\nsp|3|c\nsp|1|a\n");
  EXPECT_EQ(output("cledit hits --vertices table --output-format clusters"), "sp|2|b sp|1|a\nsp|3|c\n");
}

TEST_F(Records, AStartMayHaveItsRepresentativesFirst) {
  for (const char* start : {"a2\ta1\na2\ta2\nb2\tb2\n", "rep,member\nb2,b2\na2,a2\na2,b1\n"}) {
    write("start", start);
    EXPECT_EQ(csv("--start start | cut -d, -f2 | xargs"), "cluster a2 a2 a2 b2\n") << start;
  }
  write("start", R"({"a1": "NA", "b1": null, "b2": "1.0"})");
  EXPECT_EQ(csv("--start start | cut -d, -f2 | xargs"), "cluster NA NA NA 1.0\n");
}

TEST_F(Records, ABadTableIsRefused) {
  const auto refuses = [&](const std::string& table, const std::string& options, const std::string& cause) {
    write("table", table);
    expect_failure(kSolve + "--vertices table " + options, 2, cause);
  };
  refuses("id\na1\na2\nb1\n", "", "pairs.csv:5: vertex 'b2' is not in column 'id' of table");
  refuses("id\na1\na2\nb1\nb2\na2\n", "", "table:6: vertex 'a2' is listed twice, first on line 3");
  refuses("id,x\na1,1\na2,1,2\nb1,1\nb2,1\n", "", "table:3: the row has 3 fields");
  refuses("id,x\na1,1\n,2\n", "", "table:3: the row has no name");
  refuses("p,q\na1,a2\na2,a1\nb1,b2\nb2,b1\n", "", "table:1: the columns 1 and 2 could both");
  refuses(read("people.csv"), "--one-per sauce",
          "table:1: the vertices have no column 'sauce' for --one-per; they have city, id");
  refuses(read("people.csv"), "-o table", "this is an input");
  refuses("ref,id\nq,a1\nq,a2\nq,b1\nq,b2\n#N/A,b3\n", "", "table:6: this line may be a row or a comment");
  refuses("", "", "is not in column 1 of table");
  expect_failure(kSolve + "--one-per source", 2, "--one-per needs --vertices");
  write("numbers", "1 2\n2 3\n3 0\n");
  write("table", ",number\n0,1\n1,2\n2,3\n3,4\n");
  expect_failure("cledit numbers --vertices table", 2, "could both name the vertices");
}

TEST_F(Records, OnePerSourceIsProvenAndChecked) {
  const std::string options = " --threshold 0.5 --vertices people.csv --one-per source";
  EXPECT_EQ(output("cledit pairs.csv -o out.csv --certificate proof" + options + " && cut -d, -f1,2 out.csv"),
            "vertex,cluster\nb2,1\na1,2\nb3,3\na2,1\nb1,2\n");
  EXPECT_THAT(output("cledit verify pairs.csv out.csv --certificate proof" + options),
              HasSubstr("certified optimal: cost 0.5"));
  expect_failure("cledit verify pairs.csv out.csv --certificate proof --threshold 0.5 --vertices people.csv",
                 1, "another graph");
  csv("--vertices people.csv -o free.csv");
  expect_failure("cledit verify pairs.csv free.csv" + options, 1, "'a1' and 'a2' must be apart");
  EXPECT_THAT(output("cledit pairs.csv --checkpoint state --certificate proof -o edits" + options +
                     " && cledit verify pairs.csv edits --certificate proof" + options),
              HasSubstr("certified optimal: cost 0.5"));
  write("both", "a1 b1 together\nb1 a2 together\n");
  expect_failure("cledit pairs.csv --constraints both" + options, 1, "'a1' and 'a2' must be apart");
}

TEST_F(Records, NamesMayBeOfTwoColumns) {
  write("links", "s1,n1,s2,n2,w\nA,1,B,1,3\nA,2,B,1,2\n");
  write("table", "source,no\nA,1\nA,2\nB,1\n");
  EXPECT_EQ(output("cledit links --columns s1+n1,s2+n2,w --vertices table --vertex-column source+no "
                   "--one-per Source --output-format csv"),
            "vertex,cluster,source,no\nA:1,1,A,1\nA:2,2,A,2\nB:1,1,B,1\n");
}

TEST_F(Records, AStartKeepsItsIdsAndIsGraded) {
  write("start", "size,cluster_id,rec_id\n2,=x,a1\n2,=x,b1\n2,40,a2\n2,40,b2\n1,41,gone\n");
  const Finished finished = run(kSolve + "--vertices people.csv --start start --report r | cut -d, -f1,2");
  EXPECT_EQ(finished.out, "vertex,cluster\nb2,40\na1,'=x\nb3,42\na2,'=x\nb1,'=x\n");
  EXPECT_THAT(finished.err, HasSubstr("warning: start:6: the graph has no vertex 'gone'"));
  EXPECT_THAT(finished.err, HasSubstr("the start has cost 0.5, lower bound 0.1, gap 80.00%, and 1 of its 4 "
                                      "vertices moved, beside 1 new"));
  EXPECT_EQ(nlohmann::json::parse(read("r"))["start"].dump(),
            R"({"added":1,"cost":0.5,"gap":0.8,"moved":1})");
  write("again", finished.out);
  EXPECT_EQ(csv("--vertices people.csv --start again | cut -d, -f1,2"), finished.out);
  EXPECT_THAT(run(kSolve + "--vertices people.csv --one-per source --start again").err,
              HasSubstr("the start breaks a constraint"));
}

TEST_F(Records, AStartComesInManyForms) {
  const auto ids_after = [&](const std::string& start) {
    write("start", start);
    return csv("--start start | cut -d, -f2 | xargs");
  };
  for (const char* start :
       {"b2\na1 b1 a2\n", "b2\na1,b1,a2\n", "a1\t2\nb1\t2\nb2\t1\n",
        "Run 3\nnode;community\na1;2\nb1;2\nb2;1\n", "[[\"b2\"], [\"a1\", \"a2\"]]", R"({"a1": 2, "b2": 1})",
        "x,y\na1,2\nb2,1\n", R"({"clusters": [["a1"], ["b2"]], "cluster_ids": ["2", "1"], "edits": []})"})
    EXPECT_EQ(ids_after(start), "cluster 2 2 2 1\n") << start;
  EXPECT_EQ(ids_after("vertex,cluster\na1,-1\nb2,-1\nb1,0\na2,0\n"), "cluster 0 0 0 1\n");
  EXPECT_EQ(ids_after("a1,cluster_x\ngone,cluster_y\nb2,cluster_z\n"),
            "cluster cluster_x cluster_x cluster_x cluster_z\n");
  write("labels", "5\n5\n5\n9\n9\n9\n9\n9\n9\n9\n");
  write("five.gr", "p cep 10 1\n1 2\n");
  EXPECT_THAT(output("cledit five.gr --start labels --output-format csv"),
              testing::StartsWith("vertex,cluster\n1,5\n2,5\n3,10\n4,9\n"));
}

TEST_F(Records, LabelsWithoutNamesGoInTheOrderOfTheTable) {
  write("numbers", "1 2\n2 3\n1 3\n4 5\n");
  write("table", "id,source\n5,NA\n4,NA\n3,a\n2,b\n1,c\n");
  const std::string solve =
      "cledit numbers --vertices table --one-per source --start start --output-format csv";
  for (const char* start :
       {",0\n0,7\n1,7\n2,2\n3,2\n4,2\n", "[7, 7, 2, 2, 2]", "7.000e+00\n7.0\n2.000e+00\n-1.000e+00\n-1.0\n",
        R"([{"id": 5, "cluster": 7}, {"id": 1, "cluster": 2}])"}) {
    write("start", start);
    EXPECT_EQ(output(solve + " | cut -d, -f2 | xargs"), "cluster 7 7 2 2 2\n") << start;
  }
  EXPECT_THAT(run(solve).err, HasSubstr("does not bind the 2 rows"));
  write("start", "\"\",x\n1,7\n2,7\n3,2\n4,2\n5,2\n");
  expect_failure(solve, 2, "may count the rows or name the vertices");
  write("table", "id\n1\n2\n3\n4\n5\n7\n");
  write("start", ",0\n1,7\n2,7\n3,7\n4,2\n5,2\n6,3\n");
  expect_failure("cledit numbers --vertices table --start start", 2,
                 "may count the rows or name the vertices");
}

TEST_F(Records, ABadStartIsRefused) {
  const auto refuses = [&](const std::string& start, const std::string& cause) {
    write("start", start);
    expect_failure(kSolve + "--start start", 2, cause);
  };
  refuses("a2 b2\n", "start:1: the rows may be edits");
  refuses("vertex,cluster\na1,1\na1,2\n", "start:3: vertex 'a1' is listed twice");
  refuses("vertex,cluster\nx,1\ny,2\na1,2\n", "start:2: the graph has no vertex 'x'");
  refuses("vertex,cluster_0.3,cluster_0.5\na1,1,1\n", "could both be the clusters");
  refuses("0\n0\n1\n1\n", "in the order of --vertices");
  refuses("{\n\"clusters\": [[\"a1\"],\n}", "start:3: the JSON is malformed");
  refuses("", "the start has no vertex");
  refuses("cluster,id\n#2,a1\n3,a2\n", "start:2: this line may be a row or a comment");
  refuses(output("cledit pairs.csv --output-format graphml"), "a graph is no start");
  refuses(",0\n0,5\n1,5\n", "in the order of --vertices");
}

TEST_F(Records, MarginsAreOfSingleMoves) {
  EXPECT_EQ(csv("--margins"),
            "vertex,cluster,margin,best_other\na1,1,0.6,alone\nb1,1,0.7,alone\na2,1,0.4,2\nb2,2,0.9,1\n");
  write("held", "a1 b1 together\n");
  const std::string json =
      output("cledit pairs.csv --threshold 0.5 --constraints held --margins --output-format json");
  EXPECT_EQ(nlohmann::json::parse(json)["margins"][0].dump(),
            R"({"best_other":null,"margin":null,"vertex":"a1"})");
  EXPECT_EQ(nlohmann::json::parse(json)["margins"][2].dump(),
            R"({"best_other":1,"margin":0.4,"vertex":"a2"})");
  expect_failure("cledit pairs.csv --margins", 2, "--margins needs --output-format csv or json");
}

}  // namespace

}  // namespace cledit::detail
