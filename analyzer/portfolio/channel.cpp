#include "analyzer/portfolio/channel.hpp"

#include "analyzer/portfolio/protocol.hpp"
#include "analyzer/portfolio/sliced_clock.hpp"

namespace polycert {

const Conclusion& Channel::poll() {
  const SlicedClock::Uninterrupted guard;
  parent_.send(std::string(1, static_cast<char>(Request::poll)));
  for (LogEntry& entry : Wire::decode<std::vector<LogEntry>>(parent_.receive())) {
    known_.add("", std::move(entry.finding));
  }
  return known_;
}

void Channel::publish(const Finding& finding) {
  const SlicedClock::Uninterrupted guard;
  parent_.send(static_cast<char>(Request::publish) + Wire::encode(finding));
  known_.add("", summary_of(finding));
}

}  // namespace polycert
