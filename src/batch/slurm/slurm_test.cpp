#include <boost/test/unit_test.hpp>

#include "batch/slurm/endings.hpp"
#include "batch/slurm/scripts.hpp"

namespace rotordeck::batch::slurm {

BOOST_AUTO_TEST_SUITE(queues)

BOOST_AUTO_TEST_CASE(indices_are_packed_into_ranges) {
  BOOST_TEST(index_ranges({1, 2, 3, 7, 9, 10}) == "1-3,7,9-10");
  BOOST_TEST(index_ranges({4}) == "4");
}

BOOST_AUTO_TEST_CASE(an_array_counted_from_one_is_one_short_of_the_limit) {
  BOOST_TEST(largest_array_in("MailProg = x\nMaxArraySize            = 1001\n").value_or(0) == 1000U);
  BOOST_TEST(largest_array_in("MaxArraySize = 0\n").value_or(9) == 0U);
  BOOST_TEST(
      largest_array_in("MaxArraySize = 9001\nSchedulerParameters = defer,max_array_tasks=50\n").value_or(0) ==
      50U);
  BOOST_TEST(!largest_array_in("MaxArraySize =").has_value());
}

BOOST_AUTO_TEST_CASE(a_scheduler_option_cannot_leave_its_line) {
  Submission submission{.working_folder = "/", .command = "batch", .tasks = 1};
  submission.scheduler_options = {"--comment=a \"b\" # c"};
  BOOST_TEST(merge_script(submission, "r", "o").text.find("#SBATCH --comment=\"a \\\"b\\\" # c\"\n") !=
             std::string::npos);
  submission.scheduler_options = {"--comment=a\nreboot"};
  BOOST_CHECK_THROW(merge_script(submission, "r", "o"), UsageError);
}

BOOST_AUTO_TEST_CASE(only_the_final_states_of_the_manual_are_out_of_the_queue) {
  const auto is_queued = [](const std::string& state) {
    return any_in_queue(task_states_in("7 N/A RUNNING\n8 3 " + state + '\n', {{"8"}}));
  };
  for (const char* state : {"CONFIGURING", "COMPLETING", "PENDING", "RUNNING", "RESV_DEL_HOLD", "REQUEUE_FED",
                            "REQUEUE_HOLD", "REQUEUED", "RESIZING", "REVOKED", "SIGNALING", "SPECIAL_EXIT",
                            "STAGE_OUT", "STOPPED", "SUSPENDED", "OF_A_LATER_SLURM"}) {
    BOOST_TEST(is_queued(state), state);
  }
  for (const char* state : {"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL",
                            "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"}) {
    BOOST_TEST(!is_queued(state), state);
  }
}

BOOST_AUTO_TEST_CASE(the_cause_comes_from_the_state_or_from_the_latest_attempt) {
  const std::string log =
      "rotordeck: job 7\nslurmstepd: error: *** JOB 9 ON n1 CANCELLED AT 10:00 DUE TO TIME LIMIT ***\n"
      "rotordeck: job 12\nshard 1/2: 4 decks: 3 ok, 1 invalid\n";
  BOOST_TEST(cause_of_ending("", log).starts_with("stopped at the time limit"));
  BOOST_TEST(cause_of_ending("failed", latest_attempt(log, "12")).empty());
  BOOST_TEST(latest_attempt(log, "1").empty());
  BOOST_TEST(cause_of_ending("out_of_memory", "").starts_with("ran out of memory"));
  BOOST_TEST(
      cause_of_ending("", "slurmstepd: error: Detected 1 oom-kill event(s)\n").starts_with("ran out of"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::batch::slurm
