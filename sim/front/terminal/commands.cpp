#include "sim/front/terminal/command.hpp"

namespace ringsim {

std::vector<Command> commands() {
  return {
      run_command(),        //
      compare_command(),    //
      sweep_command(),      //
      costs_command(),      //
      bases_command(),      //
      asm_command(),        //
      debug_command(),      //
      reproduce_command(),  //
      list_command(),       //
      show_command(),       //
  };
}

}  // namespace ringsim
