// What the program keeps when the disk, the machine or the launcher fails it.
#include <sched.h>

#include <thread>

#include "kernel/system/machine.hpp"
#include "tests/support/shell.hpp"

namespace cledit::detail {
namespace {

using testing::HasSubstr;

class Faults : public Shell {
 protected:
  Faults() { output("cp $STORED/2/dense.txt graph; cp $STORED/2/dense.checkpoint state; cp state before"); }
};

TEST_F(Faults, AFullTmpdirCostsOnlyTheCertificate) {
  write("proof", "older");
  const Finished finished =
      run("faulty FAIL_PWRITE=28 cledit graph -o edits --certificate proof --checkpoint state");
  EXPECT_EQ(finished.status, 2);
  EXPECT_THAT(finished.err, HasSubstr("optimal: cost 287"));
  EXPECT_THAT(finished.err,
              HasSubstr("the certificate is lost, since TMPDIR could not hold it: No space left"));
  EXPECT_EQ(output("cledit verify graph edits"), "valid: cost 287\n");
  EXPECT_EQ(read("proof"), "older");
  EXPECT_EQ(read("state"), read("before"));
}

TEST_F(Faults, AFullTmpdirCostsASweepNothing) {
  const std::string sweep = "cledit big --thresholds 0.5,0.25 --missing 0 --threads 1";
  write("big", output("seq 2 150 | sed 's/.*/1 & 1/'"));
  EXPECT_EQ(output("faulty FAIL_PWRITE=28 " + sweep), output(sweep));
  EXPECT_EQ(output(sweep + " | wc -l"), std::to_string(149 * 148 + 1) + '\n');
}

TEST_F(Faults, ARenameThatFailsNeverDestroysACheckpoint) {
  for (const std::string error : {"28", "16", "5"}) {
    const Finished finished =
        run("faulty FAIL_RENAME=" + error + " cledit graph --certificate /dev/null --checkpoint state");
    EXPECT_EQ(finished.status, 0);
    EXPECT_THAT(finished.err,
                HasSubstr("the checkpoint failed, and any before it stays: state: cannot replace"));
    EXPECT_EQ(read("state"), read("before"));
    EXPECT_EQ(output("ls -A | grep -c cledit || true"), "0\n");
  }
}

TEST_F(Faults, OnlyAFileThatCannotBeReplacedIsOverwritten) {
  const std::string older(100, 'x');
  write("edits", older);
  expect_failure("faulty FAIL_RENAME=28 cledit $EXAMPLES/ring.gr -o edits", 2, "the result is kept in");
  EXPECT_EQ(read("edits"), older);
  EXPECT_EQ(output("cat .cledit-* | wc -l"), "4\n");
  output("faulty FAIL_RENAME=16 cledit $EXAMPLES/ring.gr -o edits");
  EXPECT_EQ(output("cledit verify $EXAMPLES/ring.gr edits"), "valid: cost 4\n");
}

TEST_F(Faults, AFileIsOverwrittenOnlyOnceTheDiskHasRoom) {
  write("edits", "older");
  const std::string solve = " cledit $EXAMPLES/ring.gr -o edits";
  expect_failure("faulty FAIL_RENAME=16 FAIL_PWRITE=28" + solve, 2, "the result is kept in");
  EXPECT_EQ(read("edits"), "older");
  output("faulty FAIL_RENAME=16" + solve);
  EXPECT_EQ(output("cledit verify $EXAMPLES/ring.gr edits"), "valid: cost 4\n");
}

TEST_F(Faults, TheFolderOfACheckpointIsSynced) {
  EXPECT_THAT(run("faulty LOG_SYNC=1 cledit $EXAMPLES/ring.gr --checkpoint new").err,
              HasSubstr("a folder is synced"));
}

// The first run waits for its input, and holds the lock meanwhile.
TEST_F(Faults, ASecondRunOnOneCheckpointIsRefused) {
  const std::string second = "cledit graph -o edits --certificate proof --checkpoint ";
  expect_failure("mkfifo pipe; ln -s state link; cledit pipe --checkpoint state & exec 3>pipe; " + second +
                     "link; status=$?; kill -9 $!; wait; exit $status",
                 2, "another run is using this checkpoint");
  EXPECT_EQ(read("state"), read("before"));
  EXPECT_EQ(output(second + "state && ls -A | grep -c lock || true"), "0\n");
}

class MpiFaults : public Faults {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(CLEDIT_BUILD_DIR "/cledit-mpi")) GTEST_SKIP() << "cledit-mpi is not built";
  }
};

TEST_F(MpiFaults, AnExceptionOnAWorkerEndsTheJob) {
  write("rank", "[ $OMPI_COMM_WORLD_RANK = 0 ] || export FAIL_MPI=1 LD_PRELOAD=" CLEDIT_BUILD_DIR
                "/tests/libcledit-faults.so\n"
                "exec cledit-mpi graph --threads 1 --bound disjoint\n");
  expect_failure("timeout 120 " + std::string(kMpirun) + " -n 2 sh rank", 2, "rank 1 has failed");
}

TEST_F(MpiFaults, CopiesOfTheFirstRankAreRefused) {
  const std::string alone =
      "OMPI_MCA_btl=self OMPI_MCA_ess_singleton_isolated=1 cledit-mpi $EXAMPLES/ring.gr";
  expect_failure("PMI_SIZE=4 " + alone, 2, "one of 4 tasks");
  EXPECT_EQ(output("PMI_SIZE=1 " + alone + " | wc -l"), "4\n");
}

// Stand-ins for Slurm's two commands: srun runs `body`, and sbatch prints the count of failures that it
// passes on.
class SlurmJob : public Shell {
 protected:
  Finished job(const std::string& body, const std::string& failures = "") const {
    write("srun", "#!/bin/sh\necho \"$@\" >arguments\n" + body + '\n');
    write("sbatch", "#!/bin/sh\necho \"again $2\"\n");
    return run(
        "chmod +x srun sbatch; PATH=$PWD:$PATH SLURM_CPUS_PER_TASK=2 SLURM_MEM_PER_NODE=800 SOLVE_SECONDS=1 "
        "$EXAMPLES/slurm-job.sh " +
        failures);
  }
};

TEST_F(SlurmJob, TellsAnAnswerFromAStopAndFromAFailure) {
  const std::string solve = "shift 4; sleep 0.1; exec cledit \"$@\"";
  output("cp $EXAMPLES/ring.gr hard.txt");
  const Finished answered = job(solve);
  EXPECT_EQ(std::pair(answered.status, answered.out), std::pair(0, std::string()));
  EXPECT_THAT(read("arguments"), testing::AllOf(HasSubstr("--mpi=pmix"), HasSubstr("--memory-limit 400")));

  EXPECT_EQ(job("exit 1").out, "again 1\n");
  EXPECT_EQ(job("kill -9 $$", "1").out, "again 2\n");
  const Finished given_up = job("exit 1", "2");
  EXPECT_EQ(std::pair(given_up.status, given_up.out), std::pair(1, std::string()));

  output("rm hard.state; cp $STORED/2/dense.txt hard.txt");
  EXPECT_EQ(job(solve + " --bound disjoint", "2").out, "again \n");
}

class Machine : public Shell {
 protected:
  Machine() { output("mkdir -p proc/self sys/job/step sys/cpu sys/memory/task"); }
};

TEST_F(Machine, HasTheTightestLimitsOfItsGroupsOfVersion2) {
  EXPECT_FALSE(read_group_limits(folder()).cores);
  write("proc/self/cgroup", "0::/job/step\n");
  write("proc/self/mountinfo",
        "1 0 8:1 / / rw - ext4 /dev/sda rw\n2 1 0:2 / /sys rw shared:4 - cgroup2 none rw\n");
  write("sys/job/step/cpu.max", "max 100000\n");
  write("sys/job/step/memory.max", "max\n");
  EXPECT_FALSE(read_group_limits(folder()).cores || read_group_limits(folder()).bytes);
  write("sys/job/cpu.max", "150000 100000\n");
  write("sys/job/memory.max", "5000\n");
  write("sys/memory.max", "9000\n");
  EXPECT_EQ(read_group_limits(folder()).cores, 1.5);
  EXPECT_EQ(read_group_limits(folder()).bytes, 5000);
}

TEST_F(Machine, HasTheLimitsOfAContainerOfVersion1) {
  write("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/a\n3:memory:/docker/a/task\n");
  write("proc/self/mountinfo",
        "2 1 0:2 /docker/a /sys/cpu ro - cgroup cgroup rw,cpu,cpuacct\n"
        "3 1 0:3 /docker/a /sys/memory ro - cgroup cgroup rw,memory\n");
  write("sys/cpu/cpu.cfs_quota_us", "300000\n");
  write("sys/cpu/cpu.cfs_period_us", "100000\n");
  write("sys/memory/memory.limit_in_bytes", "9223372036854771712\n");
  write("sys/memory/task/memory.limit_in_bytes", "7000\n");
  const GroupLimits limits = read_group_limits(folder());
  EXPECT_EQ(limits.cores, 3);
  EXPECT_EQ(limits.bytes, 7000);
  EXPECT_EQ(default_memory_limit(limits), 3500U);
  EXPECT_EQ(default_memory_limit({}), std::size_t{1} << 31);
  EXPECT_EQ(available_threads({.cores = 0.5}), 1U);
}

TEST_F(Machine, HasOneThreadOnOneCore) {
  std::thread([] {
    cpu_set_t one{};
    CPU_SET(static_cast<std::size_t>(::sched_getcpu()), &one);
    ASSERT_EQ(::sched_setaffinity(0, sizeof one, &one), 0);
    EXPECT_EQ(available_threads(), 1U);
  }).join();
}

}  // namespace
}  // namespace cledit::detail
