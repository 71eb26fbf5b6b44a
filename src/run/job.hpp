#pragma once

#include <cstdint>
#include <memory>

#include "run/record.hpp"

namespace polyakov::run {

/// A computation that can be saved between any two steps and taken up elsewhere. Its final record
/// does not depend on where it was interrupted, nor on the number of threads.
class Job {
 public:
  virtual ~Job() = default;

  /// A step of some hundredths of a second, or one sweep if that takes longer.
  virtual void advance(int threads) = 0;
  virtual bool done() const = 0;
  virtual double fraction_done() const = 0;
  virtual Record save() = 0;
};

/// The job that `record` describes, to go on until `goal` measured sweeps, or until the goal in the
/// record if that is higher. A goal of 0 asks for the warm-up only. Throws InputError if the record
/// is damaged.
std::unique_ptr<Job> resume_job(const Record& record, std::int64_t goal);

/// Whether that job would be done at once. Cheap, unlike resuming it.
bool has_reached(const Record& record, std::int64_t goal);

}  // namespace polyakov::run
