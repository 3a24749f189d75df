// cledit kernel, lift and export-ilp, and the files that earlier releases stored.
#include "tests/support/brute_force.hpp"
#include "tests/support/random_problem.hpp"
#include "tests/support/shell.hpp"

namespace cledit::detail {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class KernelCommand : public Shell {
 protected:
  // Returns the optimum.
  std::string write_problem(std::uint64_t seed, double noise) const {
    const Problem problem = random_problem(seed, kAllWeights[seed % (kAllWeights.size() - 1)], 9, noise);
    write("graph", describe(problem));
    return instance_of(problem).value(optimum(instance_of(problem))).text();
  }
};

TEST_F(KernelCommand, AKernelFileSolvesAndLiftsToTheOptimum) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const std::string best = write_problem(seed, 0.1);
    EXPECT_EQ(output("cledit kernel graph -o kernel && cledit kernel -q < graph | cmp - kernel && "
                     "cledit ./kernel | cledit lift graph kernel - | cledit verify -q graph -"),
              "valid: cost " + best + '\n');
    EXPECT_THAT(output("cledit kernel graph --rules all"), StartsWith(best + '\n'));
  }
}

TEST_F(KernelCommand, AnUnweightedKernelIsAPaceGraphAndLiftsFromOneInput) {
  output("cp $STORED/1/unweighted.txt graph");
  EXPECT_THAT(output("cledit kernel graph | tee kernel"), HasSubstr("\np cep 14 38\n"));
  EXPECT_EQ(output("(cat graph; echo '#'; cat kernel; echo '#'; tail -n +2 kernel | cledit) | cledit lift | "
                   "cledit verify graph -"),
            output("cledit graph | cledit verify graph -"));
}

TEST_F(KernelCommand, LiftRefusesWhatDoesNotBelongTogether) {
  write("cycle.gr", "p cep 5 5\n1 2\n2 3\n3 4\n4 5\n5 1\n");
  write("path.gr", "p cep 5 4\n1 2\n2 3\n3 4\n4 5\n");
  output("cledit kernel cycle.gr -o kernel && cledit ./kernel -o edits");
  expect_failure("cledit lift path.gr kernel edits", 2, "kernel:3: this is the kernel of another graph");
  expect_failure("cledit lift cycle.gr kernel /dev/null", 1, "not a cluster graph");
  expect_failure("sed 's/kernel 1/kernel 2/' kernel | cledit lift cycle.gr - edits", 2, "format version");
  expect_failure("cledit lift < cycle.gr", 2, "a line '#'");
}

TEST_F(KernelCommand, ExportRefusesAHugeModelWithItsSize) {
  expect_failure("echo p cep 1000 0 | cledit export-ilp -o model.lp", 2,
                 "499500 variables and 498501000 triangle rows");
  expect_failure("echo p cep 3 0 | cledit export-ilp -o model.txt", 2, ".lp or .mps");
  output("echo p cep 1000 0 | cledit export-ilp --kernel -o model.lp");
}

TEST_F(KernelCommand, TheOptimumOfAnExportedModelIsTheEditCost) {
  if (run("command -v cbc").status != 0) GTEST_SKIP() << "the cbc program is not installed";
  const auto solved = [&](const std::string& model, const std::string& options) {
    return std::stod(output("cledit export-ilp graph " + options + " -o " + model + " && cbc " + model +
                            " solve | sed -n 's/^Objective value: *//p'"));
  };
  for (const std::uint64_t seed : {0U, 1U, 2U, 4U, 5U, 6U, 7U, 10U}) {
    const double best = std::stod(write_problem(seed, 0.15));
    EXPECT_NEAR(solved("model.lp", ""), best, 1e-6);
    EXPECT_NEAR(solved("model.mps", ""), best, 1e-6);
    EXPECT_NEAR(solved("model.lp", "--kernel"), best, 1e-6);
  }
  write("graph", "a b inf\nb c 5\na c -inf\nc d 2\n");
  write("rules", "b d together\n");
  EXPECT_NEAR(solved("model.lp", "--constraints rules"), 7, 1e-6);
  EXPECT_NEAR(solved("model.mps", "--constraints rules"), 7, 1e-6);
}

// Never regenerate tests/stored: a release that cannot open these files breaks its users' files too.
using StoredFiles = Shell;

TEST_F(StoredFiles, CertificatesOfVersionTwoStillCheck) {
  const std::string verify = "; cledit verify -q $F.txt --certificate $F.certificate";
  EXPECT_EQ(output("F=$STORED/2/signed" + verify), "certified: no solution costs less than 35\n");
  EXPECT_EQ(output("F=$STORED/2/hubs" + verify), "certified: no solution costs less than 414\n");
  // It was written when a vertex without edges had the bulk 1.
  EXPECT_EQ(output("F=$STORED/2/lone" + verify + " --objective modularity"),
            "certified: no partition has a modularity above 0.548554\n");
  EXPECT_EQ(output("F=$STORED/2/counted" + verify + " --clusters 2"),
            "certified: no solution costs less than 29\n");
}

TEST_F(StoredFiles, ACertificateOfVersionThreeStillChecks) {
  EXPECT_EQ(output("F=$STORED/3/far; cledit verify -q $F.txt --vertices $F.csv --one-per source "
                   "--certificate $F.certificate"),
            "certified: no solution costs less than 85\n");
}

TEST_F(StoredFiles, CertificatesOfVersionFourStillCheck) {
  const std::string verify = "cledit verify -q $STORED/2/signed.txt --certificate $STORED/4/";
  EXPECT_EQ(output(verify + "two.certificate --max-clusters 2"),
            "certified: no solution costs less than 36\n");
  EXPECT_EQ(output(verify + "small.certificate --max-cluster-size 3"),
            "certified: no solution costs less than 181\n");
}

TEST_F(StoredFiles, OfVersionOneStillOpen) {
  const std::string replay =
      "; cledit $F.kernel | cledit lift $F.txt $F.kernel - | cledit verify -q $F.txt - --certificate "
      "$F.certificate";
  EXPECT_EQ(output("F=$STORED/1/unweighted" + replay), "certified optimal: cost 21\n");
  EXPECT_EQ(output("F=$STORED/1/weighted" + replay), "certified optimal: cost 31\n");
}

}  // namespace
}  // namespace cledit::detail
