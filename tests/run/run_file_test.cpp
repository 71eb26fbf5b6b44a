#include "run/run_file.hpp"

#include <boost/test/unit_test.hpp>
#include <fstream>

#include "polyakov/error.hpp"
#include "run/encoding.hpp"
#include "run/record_store.hpp"
#include "support/temporary_folder.hpp"

namespace polyakov::run {
namespace {

struct QuietExit {
  QuietExit() { skip_hdf5_shutdown(); }
};
BOOST_TEST_GLOBAL_FIXTURE(QuietExit);

Record varied_record(std::int64_t mark) {
  return {{"mark", {std::vector{mark}, {}}},
          {"setup/empty", {std::vector<double>{}, {0, 3}}},
          {"setup/deep/text", {std::string("β = 6"), {}}},
          {"setup/no text", {std::string(), {}}},
          {"setup/long text", {std::string(70000, 'x'), {}}},
          {"state/bits", {std::vector<std::uint32_t>{1, 2, 0xffffffff}, {3}}},
          {"series", {std::vector<float>(3000, static_cast<float>(mark)), {1000, 3}}}};
}

void save_mark(RunFile& file, const std::string& key, std::int64_t goal, bool finished = true) {
  SavedTask task{varied_record(goal), {goal, 0.5, finished, {{"beta", 6}}}};
  file.save(key, task);
}

/// The bytes that this process has handed to the system for writing.
std::int64_t bytes_written() {
  std::ifstream counters("/proc/self/io");
  std::int64_t value = 0;
  for (std::string name; counters >> name >> value;) {
    if (name == "wchar:") return value;
  }
  return 0;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(run_file)

BOOST_AUTO_TEST_CASE(a_record_survives_a_message_and_a_file) {
  BOOST_CHECK(decode(encode(varied_record(7))) == varied_record(7));
  const test::TemporaryFolder folder;
  {
    RunFile file(folder / "run.h5", {{{"command", "mc"}}, {{"note", "kept"}}});
    save_mark(file, "point/chain0", 7);
    file.commit({});
    save_mark(file, "never/committed", 8);
  }
  RunReader reader(folder / "run.h5");
  BOOST_TEST(reader.keys() == std::vector<std::string>{"point/chain0"});
  BOOST_CHECK(reader.task("point/chain0").record == varied_record(7));
  BOOST_TEST(reader.outline("point/chain0").progress.parameters.at("beta") == 6);
  BOOST_TEST(reader.header().notes.at("note") == "kept");
}

BOOST_AUTO_TEST_CASE(a_replay_gets_the_answers_of_the_first_time) {
  const test::TemporaryFolder folder;
  {
    RunFile file(folder / "run.h5", {});
    for (const std::int64_t goal : {0, 90, 800}) save_mark(file, "key", goal);
    save_mark(file, "key", 7000, false);
    file.commit({});
  }
  RunFile file(folder / "run.h5", {});
  for (const auto& [asked, given] : {std::pair{0, 90}, {90, 90}, {91, 800}, {9999, 7000}}) {
    BOOST_CHECK(file.find("key", asked).value().record == varied_record(given));
  }
  BOOST_TEST(!file.find("other", 1));
}

BOOST_AUTO_TEST_CASE(a_checkpoint_costs_no_more_in_a_full_file,
                     *boost::unit_test::precondition([](auto) {
                       return std::filesystem::exists("/proc/self/io");
                     })) {
  const test::TemporaryFolder folder;
  RunFile file(folder / "run.h5", {});
  const auto checkpoint_bytes = [&] {
    const auto before = bytes_written();
    save_mark(file, "running", 1, false);
    file.commit({});
    return bytes_written() - before;
  };
  checkpoint_bytes();
  const auto when_empty = checkpoint_bytes();
  for (int point = 0; point < 200; ++point) save_mark(file, "point" + std::to_string(point), 1);
  checkpoint_bytes();
  const auto size = std::filesystem::file_size(folder / "run.h5");
  for (int k = 0; k < 20; ++k) BOOST_TEST(checkpoint_bytes() < 2 * when_empty);
  BOOST_TEST(std::filesystem::file_size(folder / "run.h5") < size + 2 * when_empty);
}

BOOST_AUTO_TEST_CASE(no_flipped_bit_gives_other_data) {
  const test::TemporaryFolder folder;
  Record record = varied_record(3);
  record.erase("setup/long text");
  {
    RecordStore store(folder / "run.h5", Access::write);
    store.write("record", record);
    store.commit();
  }
  const std::string sound = test::read_file(folder / "run.h5");
  int refused = 0;
  for (std::size_t at = 0; at < sound.size(); at += 97) {
    std::string bytes = sound;
    bytes[at] ^= 4;
    try {
      BOOST_CHECK(RecordStore(folder.write("flipped", bytes), Access::read).read("record") ==
                  record);
    } catch (const InputError&) {
      ++refused;
    }
  }
  BOOST_TEST(refused > 120);
}

BOOST_AUTO_TEST_CASE(a_reader_follows_a_writer) {
  const test::TemporaryFolder folder;
  RunFile file(folder / "run.h5", {});
  RunReader reader(folder / "run.h5");
  for (const std::int64_t goal : {1, 2}) {
    save_mark(file, "key", goal);
    file.commit({});
    BOOST_CHECK(reader.task("key").record == varied_record(goal));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polyakov::run
