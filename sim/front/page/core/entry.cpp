// This folder is the page's side of the simulator. Emscripten compiles it, with the core, to
// WebAssembly. The page calls one function, ringsim_call, with the JSON {name, input}, and gets
// {value} or {error} back. Most calls stand alone. `open` starts a Playback, in which `seek` then
// moves about, giving a frame to draw each time.
#include <map>
#include <nlohmann/json.hpp>

#include "sim/front/page/core/calls.hpp"
#include "sim/front/page/core/playback.hpp"
#include "sim/front/page/core/request.hpp"

namespace ringsim::web {
namespace {

Json answer(const std::string& name, const Json& input) {
  // The runs that this worker has open, by the page's numbers for them.
  static std::map<int, Playback> lanes;

  if (name == "catalog") return catalog_call(input);
  if (name == "run") return run_call(input);
  if (name == "conclude") return conclude_call(input);
  if (name == "whatIf") return what_if_call(input);
  if (name == "prove") return prove_call(input);
  if (name == "machine") return machine_call(input);
  if (name == "bases") return bases_call(input);
  if (name == "links") return links_call(input);
  if (name == "matrix") return matrix_call(input);
  if (name == "assignment") return assignment_call(input);
  if (name == "mark") return mark_call(input);
  const int lane = input.at("lane");
  if (name == "open") {
    lanes.erase(lane);
    return lanes.try_emplace(lane, input).first->second.recording();
  }
  if (name == "terms") return lanes.at(lane).terms(input);
  return lanes.at(lane).seek(input);
}

Json reply_to(const char* text) {
  try {
    const Json call = Json::parse(text);
    return {{"value", answer(call.at("name"), call.at("input"))}};
  } catch (const Error& error) {
    return {{"error", error_json(error)}};
  } catch (const std::exception& error) {
    return {{"error", error_json(input_error("the page cannot do this: {}", error.what()))}};
  }
}

}  // namespace
}  // namespace ringsim::web

// The reply lasts until the next call.
extern "C" const char* ringsim_call(const char* text) {
  static std::string reply;
  reply =
      ringsim::web::reply_to(text).dump(-1, ' ', false, ringsim::Json::error_handler_t::replace);
  return reply.c_str();
}
