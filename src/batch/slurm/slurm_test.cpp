#include <boost/test/unit_test.hpp>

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
  BOOST_TEST(merge_script(submission, "r", "o").find("#SBATCH --comment=\"a \\\"b\\\" # c\"\n") !=
             std::string::npos);
  submission.scheduler_options = {"--comment=a\nreboot"};
  BOOST_CHECK_THROW(merge_script(submission, "r", "o"), UsageError);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::batch::slurm
