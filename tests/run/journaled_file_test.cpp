#include "run/journaled_file.hpp"

#include <boost/test/unit_test.hpp>
#include <random>

#include "polyakov/error.hpp"
#include "support/temporary_folder.hpp"

namespace polyakov::run {
namespace {

std::string content_of(const JournaledFile& file) {
  std::string text(file.size(), ' ');
  file.read(0, std::as_writable_bytes(std::span(text)));
  return text;
}

/// Makes the same random changes to a file and to a string.
void scribble(JournaledFile& file, std::string& model, std::mt19937& random) {
  for (int change = 0; change < 4; ++change) {
    std::string piece(random() % 9000 + 1, ' ');
    for (char& byte : piece) byte = static_cast<char>(random());
    const std::size_t at = random() % (model.size() + 1);
    file.write(at, std::as_bytes(std::span(piece)));
    model.replace(at, piece.size(), piece);
  }
  if (random() % 3 != 0) return;
  model.resize(model.size() / 2 + 1);
  file.resize(model.size());
}

/// A file whose writer died when the journal was complete.
struct InterruptedCommit {
  explicit InterruptedCommit(unsigned seed) : random(seed) {
    JournaledFile file(folder / "file", Access::write);
    scribble(file, before, random);
    file.commit();
    after = before;
    scribble(file, after, random);
    file.write_journal();
    image = test::read_file(folder / "file");
  }

  std::string read_back(std::string_view bytes) const {
    return content_of(JournaledFile(folder.write("copy", bytes), Access::read));
  }

  test::TemporaryFolder folder;
  std::mt19937 random;
  std::string before;
  std::string after;
  std::string image;
};

}  // namespace

BOOST_AUTO_TEST_SUITE(journaled_file)

BOOST_AUTO_TEST_CASE(the_disk_changes_only_at_a_commit) {
  const test::TemporaryFolder folder;
  JournaledFile file(folder / "file", Access::write);
  std::mt19937 random(1);
  std::string model;
  for (int round = 0; round < 20; ++round) {
    const std::string committed = model;
    scribble(file, model, random);
    BOOST_CHECK(content_of(file) == model);
    BOOST_CHECK(test::read_file(folder / "file") == committed);
    file.commit();
    BOOST_CHECK(test::read_file(folder / "file") == model);
  }
}

BOOST_AUTO_TEST_CASE(a_partial_or_torn_journal_leaves_the_old_content) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    InterruptedCommit crash(seed);
    const std::size_t tail = crash.image.size() - crash.before.size();
    for (std::size_t missing = 1; missing <= tail; missing += 1 + missing / 2) {
      const auto partial = crash.image.substr(0, crash.image.size() - missing);
      BOOST_CHECK(crash.read_back(partial).starts_with(crash.before));
      auto torn = crash.image;
      torn[torn.size() - std::min<std::size_t>(missing, 4096)] ^= 1;
      BOOST_CHECK(crash.read_back(torn).starts_with(crash.before));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_whole_journal_gives_the_new_content_however_far_the_copying_came) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    InterruptedCommit crash(seed);
    for (std::size_t at = 0; at < std::min(crash.before.size(), crash.after.size()); ++at) {
      if (crash.random() % 2 == 0) crash.image[at] = crash.after[at];
    }
    BOOST_CHECK(crash.read_back(crash.image) == crash.after);
    BOOST_CHECK(test::read_file(crash.folder / "copy") == crash.image);

    JournaledFile writer(crash.folder / "copy", Access::write);
    scribble(writer, crash.after, crash.random);
    writer.commit();
    BOOST_CHECK(test::read_file(crash.folder / "copy") == crash.after);
  }
}

BOOST_AUTO_TEST_CASE(the_lock_survives_the_first_commit_and_ends_with_the_writer) {
  const test::TemporaryFolder folder;
  {
    JournaledFile first(folder / "file", Access::write);
    first.write(0, std::as_bytes(std::span("text")));
    first.commit();
    BOOST_CHECK_THROW(JournaledFile(folder / "file", Access::write), InputError);
    BOOST_TEST(LockedFile(folder / "file", Access::read).has_other_writer());
  }
  BOOST_TEST(!LockedFile(folder / "file", Access::read).has_other_writer());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polyakov::run
