// Which files a reader opened for itself, such as the tables that a deck includes.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace rotordeck::formats {

// While it lives, it is shown every file that read_bytes() reads on this thread.
class ReadWatch {
 public:
  using Observer = std::function<void(const std::string& path, std::string_view bytes)>;

  explicit ReadWatch(Observer observer);
  ReadWatch(const ReadWatch&) = delete;
  ReadWatch& operator=(const ReadWatch&) = delete;
  ~ReadWatch();

 private:
  Observer observer_;
  const Observer* outer_;
};

}  // namespace rotordeck::formats
